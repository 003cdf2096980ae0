// Whether a text is LOGLAN, and which of the two. This repeats `miniloglan/syntax/recognition.py`, which explains the
// patterns, so that highlighting needs no `loglan`. One test holds both.

const { raw } = String;
const FIRST_WORDS = 200;

const NAME = raw`(?:\p{L}\S* )`;
const UNIT = raw`unit (?:virtual )?${NAME}: ${NAME}?(?:class|coroutine|process|procedure|function) `;
const MODULE = raw`${NAME}: ${NAME}?(?:proc [(;]|function [(:]|class (?:; )?(?:begin|var|const|include|\S+ :) )`;
const HEAD_82 = raw`program ${NAME}|pref ${NAME}(?:\( .*?\) )?block `;
const HEAD_MINI = raw`[\p{L}\d]\S* : block `;
const BODY = raw`(?:var|const|unit|signal|begin|end|handlers|hidden|close|taken|#?include) |${MODULE}`;
const pattern = (...parts) => new RegExp(parts.join(""), "u");
const PROGRAM = pattern(raw`^(?:${HEAD_82}|${HEAD_MINI}|block )(?:(?:; )*(?:${BODY})|; $)`);
const DECLARATIONS = pattern(
  raw`^(?:#?include " (?:; )?)*(?:${UNIT}|${MODULE}`,
  raw`|var ${NAME}[,:]|const ${NAME}=|(?:signal|hidden) ${NAME}(?:, ${NAME})*[;(])`,
);
const ANY_MODULE = pattern(` (?:${UNIT}|${MODULE})`);
const TELLING = pattern(
  raw`(?<loglan82>^ (?:${HEAD_82})| ${UNIT}| #include | pref ${NAME}block `,
  raw`|(?:^| ;) signal ${NAME}|(?<! call) write(?:ln | \())`,
  raw`|^ ${HEAD_MINI}| ${MODULE}| include " |(?<! call) print \(`,
);
const TOKEN = /\(\*[^]*?(?:\*\)|$)|"[^"]*"|'.'|#include|[\p{L}\ufffd][\p{L}\p{M}\p{N}_\ufffd]*|\d+|:=|[^\s\u200b]/giu;

function words(text, most = Infinity) {
  const found = [];
  for (const [token] of text.matchAll(TOKEN)) {
    if (found.length === most) break;
    if (!token.startsWith("(*")) found.push(/^["']./s.test(token) ? '" ' : `${token} `);
  }
  return found.join("").toLowerCase().replaceAll("\ufffd", "x");
}

function isOurs(text) {
  const first = words(text, FIRST_WORDS);
  return PROGRAM.test(first) || DECLARATIONS.test(first);
}

function toldLanguage(text) {
  const found = TELLING.exec(` ${words(text)}`);
  return found ? (found.groups.loglan82 ? "loglan82" : "miniloglan") : undefined;
}

/** The id of a text's language, if it is ours. An untitled text has no `path`. */
function languageOf(text, path) {
  const suffix = path?.toLowerCase().match(/\.(log|ml|inc)$/)?.[1];
  if ((path && !suffix) || !isOurs(text)) return undefined;
  if (suffix === "inc" && !ANY_MODULE.test(` ${words(text)}`)) return undefined;
  return { log: "loglan82", ml: "miniloglan" }[suffix] ?? toldLanguage(text);
}

module.exports = { languageOf };
