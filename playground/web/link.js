// A link carries a program after its `#`, which no server sees: `#sample=PATH`, or `#program=` and packed JSON.

const FILE_NAME = /^\w[\w.-]{0,80}\.(log|ml)$/;
// Each setting, with its value where a link gives none.
export const SETTINGS = { input: "", arguments: "", scope: "static", schedule: "0", bits: "" };

export async function linkTo(program) {
  const packed = new Blob([JSON.stringify(program)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#program=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

// Null where the address has no program. Throws an Error that a user can read.
export async function programIn(hash, { samples, longestSource }) {
  const fields = new URLSearchParams(hash.slice(1)), sample = fields.get("sample");
  if (sample !== null) {
    if (!Object.hasOwn(samples, sample)) throw new Error(`There is no sample “${sample.slice(0, 80)}”.`);
    return { sample, ...checked({ name: sample.split("/").at(-1), ...samples[sample] }) };
  }
  if (!fields.has("program")) return null;
  try {
    return checked(JSON.parse(await unpacked(fields.get("program"), longestSource)));
  } catch {
    throw new Error("This link is damaged, cut short or too large, so its program cannot be opened.");
  }
}

// Only the known fields, and each a text. Throws where one is not.
export function checked(found) {
  const given = { ...SETTINGS, ...found };
  const entries = ["name", "text", ...Object.keys(SETTINGS)].map((key) => [key, given[key]]);
  if (entries.some(([, value]) => typeof value !== "string") || !FILE_NAME.test(given.name)) throw new TypeError();
  return Object.fromEntries(entries);
}

function unpacked(text, mostBytes) {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream({
    transform(chunk, stream) {
      if ((size += chunk.length) > mostBytes) throw new RangeError();
      stream.enqueue(chunk);
    },
  });
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).text();
}
