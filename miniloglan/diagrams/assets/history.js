// The recorded runs, as export.py writes them. Any moment can be read at once, so stepping back costs nothing.

const CALLER = -1, STATUS = -2, TOP = -3, HELD = -4;
const bytesOf = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

async function unpacked(text) {
  const stream = new Blob([bytesOf(atob(text))]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).json();
}

const { runs, modules, names, parting, hasObjects, hasHeap, outputKept } = await unpacked(document.getElementById("data").textContent);
runs.forEach(connect);
const lastMoment = Math.max(...runs.map((run) => run.last));

// Puts each thing in the place of its number. A value is then a text, a thing, words with a thing, or what is held.
function connect(run) {
  const { things } = run, thing = (number) => things[number];
  const connected = (value) => {
    if (typeof value === "number") return thing(value);
    if (Array.isArray(value)) return { words: value[0], about: thing(value[1]) };
    return value.things ? { ...value, things: value.things.map(thing) } : value;
  };
  const forms = Object.fromEntries(Object.entries(run.forms).map(([module, form]) => (
    [module, form.map(([name, initial, layer, variable], slot) => ({ name, initial, layer, variable, slot }))]
  )));
  run.killed = new Map();
  things.forEach((each, number) => {
    Object.assign(each, { number, link: thing(each.link), variables: forms[each.module] ?? [], steps: [] });
    for (const changes of Object.values(each.slots)) for (const change of changes) change[1] = connected(change[1]);
    const [death] = each.slots[STATUS]?.find(([, status]) => status === "dead") ?? [];
    if (death) (run.killed.get(death) ?? run.killed.set(death, []).get(death)).push(each);
  });
  run.moments = run.moments.map(([place, site, top, display, written, followed, events]) => ({
    place, site, written, events, top: thing(top),
    display: new Map(display.map(([register, number]) => [register, thing(number)])),
    followed: followed.map(([number, slot]) => [thing(number), slot]),
  }));
  run.moments.forEach((moment, at) => moment.top?.steps.push([at, moment]));
  Object.assign(run, {
    last: run.moments.length - 1, bases: run.bases.map(thing), holder: thing(run.holder), output: bytesOf(run.output),
  });
}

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
  for (let number = record?.module; number != null; number = modules[number].prefix) layers.unshift(number);
  return layers;
}

const valueOf = (thing, slot, at) => (
  latest(thing.slots[slot], at) ?? thing.initial?.[slot] ?? thing.variables[slot]?.initial ?? ""
);
const statusOf = (thing, at) => valueOf(thing, STATUS, at);
const isDead = (thing, at) => statusOf(thing, at) === "dead";

// The record whose variables a running text uses.
const ownerOf = (record) => (record.module == null ? record.link : record);

// The moment of a record's latest statement: the one in which it waits, if it is not on top.
const latestStep = (record, at) => latest(record.steps, at);

// The oldest record first. It begins above `base`, if that is given.
function stackFrom(top, at, base) {
  const stack = [];
  for (let record = top; record && record !== base; record = valueOf(record, CALLER, at)) stack.push(record);
  return stack.reverse();
}

// As `shown` in history.py, for a value whose object has a card of its own.
function shown(value, at) {
  if (typeof value === "string") return value;
  if (value.words) return `${value.words} ${value.about.title}`;
  return isDead(value, at) ? `none (was ${value.title})` : value.title;
}
