// Enough of the two languages' tokens to colour them. The words are the compiler's, from the build.

// What opens a comment or a string, and the rest of it. Only in Loglan'82 does a string go on past its line.
const COMMENT = { kind: "comment", opener: /\(\*/y, rest: /[^]*?\*\)/y };
const ENCLOSED = {
  ".log": [COMMENT, { kind: "string", opener: /"/y, rest: /[^"]*"/y }],
  ".ml": [COMMENT, { kind: "string", opener: /"/y, rest: /[^"\n]*"?/y }],
};
const PLAIN = [["string", /'.'/uy], ["number", /\d*\.?\d+(e[+-]?\d+)?/iy], ["meta", /#include/iy]];
const NAME = /\p{L}[\p{L}\p{M}\p{N}_]*/uy;
// By the names that Pygments has for them.
const KINDS = { "Keyword.Type": "typeName", "Keyword.Constant": "atom", "Name.Builtin": "labelName" };

// The end and the kind of the token at `start`. `state.open` is a comment or string that a line has left open.
export function tokenAt(text, start, state, suffix, words) {
  const endOf = (pattern, from = start) => ((pattern.lastIndex = from), pattern.test(text) ? pattern.lastIndex : null);
  const enclosed = state.open ?? ENCLOSED[suffix].find(({ opener }) => endOf(opener));
  if (enclosed) {
    const end = endOf(enclosed.rest, state.open ? start : endOf(enclosed.opener));
    state.open = end ? null : enclosed;
    return [end ?? text.length, enclosed.kind];
  }
  for (const [kind, pattern] of PLAIN) if (endOf(pattern)) return [endOf(pattern), kind];
  const end = endOf(NAME) ?? start + 1, word = text.slice(start, end).toLowerCase();
  return [end, Object.hasOwn(words[suffix], word) ? (KINDS[words[suffix][word]] ?? "keyword") : null];
}

// A whole text, as pairs of a part and its kind.
export function coloured(text, suffix, words) {
  const parts = [], state = {};
  for (let start = 0; start < text.length; ) {
    const [end, kind] = tokenAt(text, start, state, suffix, words);
    parts.push([text.slice(start, end), kind]);
    start = end;
  }
  return parts;
}

// The language of what begins like a whole program, or else null.
export function evidentSuffix(text) {
  const start = text.slice(0, 20_000).replace(/\(\*[^]*?(\*\)|$)/g, " ");
  return /^\s*program\s+\p{L}/iu.test(start) ? ".log" : /^\s*\w+\s*:\s*block\s/i.test(start) ? ".ml" : null;
}
