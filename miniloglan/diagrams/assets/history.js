// The recorded run, as export.py writes it. Any moment can be read at once, so stepping back costs nothing.

const CALLER = -1, STATUS = -2;
const bytesOf = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

async function unpacked(text) {
  const stream = new Blob([bytesOf(atob(text))]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

const run = await unpacked(document.getElementById("data").textContent);
const { things, modules } = run;
const outputBytes = bytesOf(run.output);
const moments = run.moments.map(([place, site, top, display, written, events]) => (
  { place, site, top: things[top], display: display.map((number) => things[number]), written, events }
));
const lastMoment = moments.length - 1;

things.forEach((thing, number) => Object.assign(thing, { number, link: things[thing.link], steps: [] }));
moments.forEach((moment, at) => moment.top?.steps.push([at, moment]));

// Of pairs of a moment and a value, in order, the value at a moment.
function latest(changes, at) {
  let low = 0, high = changes?.length ?? 0;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (changes[middle][0] <= at) low = middle + 1;
    else high = middle;
  }
  return changes?.[low - 1]?.[1];
}

// The prefix chain, from the outermost prefix on. A text that runs apart has none.
function layersOf(record) {
  const layers = [];
  for (let number = record.module; number != null; number = modules[number].prefix) layers.unshift(number);
  return layers;
}

// The record whose variables a running text uses.
const ownerOf = (record) => (record.module == null ? record.link : record);
const statusOf = (thing, at) => latest(thing.slots[STATUS], at) ?? "";
const callerOf = (record, at) => things[latest(record.slots[CALLER], at)];

// The moment of a record's latest statement: the one in which it waits, if it is not on top.
const latestStep = (record, at) => latest(record.steps, at);

// The oldest record first.
function stackAt(at) {
  const stack = [];
  for (let record = moments[at].top; record; record = callerOf(record, at)) stack.push(record);
  return stack.reverse();
}

function valueOf(thing, slot, at) {
  const initial = () => thing.initial ??= layersOf(thing).flatMap(
    (layer) => modules[layer].variables.map(([, value]) => value),
  );
  return latest(thing.slots[slot], at) ?? initial()[slot];
}

// As `shown` in history.py.
function shown(value, at, nested = false) {
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return `${value[0]} ${things[value[1]].title}`;
  const thing = things[value];
  if (statusOf(thing, at) === "dead") return `none (was ${thing.title})`;
  if (nested || !thing.length) return thing.title;
  const elements = thing.initial.map((_, slot) => shown(valueOf(thing, slot, at), at, true));
  if (thing.length > elements.length) elements.push("…");
  return `${thing.title} [${elements.join(", ")}]`;
}
