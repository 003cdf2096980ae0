// A card for each record and array. A scene is one run at one moment: it collects the cards, and the arrows.

function chip(record) {
  const made = element("span", "chip", record.title);
  made.dataset.records = record.number;
  return made;
}

// What an arrow leads to from a value. A file has no card.
function targetOf(value) {
  const thing = value.about ?? value;
  return thing.slots && thing.kind !== "file" ? thing : undefined;
}

function card(scene, thing, isOnStack) {
  const { at, moment } = scene, dead = isDead(thing, at);
  const tags = [...moment.display].filter(([, record]) => record === thing).map(([register]) => `D[${register}]`);
  const heading = element(
    "div", "heading", element("b", "", thing.title), tags.length && element("span", "tag machine", tags.join(" ")),
  );
  const look = [
    thing.routine === undefined ? "array" : modules[thing.module]?.isClass ? "object" : "",
    dead && "killed",
    thing === moment.top && "running",
  ];
  const parts = dead ? [] : thing.initial ? [elements(scene, thing)] : layers(scene, thing);
  const made = element("div", ["record", ...look].filter(Boolean).join(" "), heading, facts(scene, thing, isOnStack), ...parts);
  made.dataset.record = thing.number;
  scene.cards.set(thing, made);
  if (thing.link && !dead) scene.arrows.push({ tail: thing, from: heading, head: thing.link, kind: "link" });
  return made;
}

function facts(scene, thing, isOnStack) {
  const { run, at, moment } = scene, status = statusOf(thing, at), place = latestStep(thing, at)?.place;
  const isCall = thing.routine !== undefined && !modules[thing.module]?.isClass;
  const waits = moment.top && !status && place && (isOnStack || valueOf(thing, TOP, at));
  const isCopy = thing.module === run.bases[0].module && thing !== run.bases[0];
  const said = [
    isCopy ? "a process's own copy" : (isCall || ["coroutine", "process"].includes(thing.kind)) && thing.kind,
    status === "dead" ? (isCall ? "ended" : "killed") : status,
    thing === moment.top ? "running" : waits && `waits on ${lineAt(place)}`,
  ].filter(Boolean).join(", ");
  const address = isOnStack && element("span", "machine", `${said ? ", " : ""}address ${thing.address}`);
  return (said || address) && element("div", "facts", said, address);
}

// Layers of the library that show nothing share the row of the next.
function layers(scene, record) {
  const chain = layersOf(record), held = valueOf(record, HELD, scene.at), rows = [];
  const lastOfLibrary = chain.findLast((layer) => modules[layer].inLibrary);
  let titles = [];
  for (const layer of chain) {
    const cells = record.variables.filter((each) => each.layer === layer)
      .map(({ name, slot }) => cell(scene, record, slot, `${name} = `));
    if (held && layer === (lastOfLibrary ?? chain.at(-1))) cells.push(...holdings(scene, record, held));
    const { title, inLibrary } = modules[layer];
    titles.push(title);
    if (inLibrary && !cells.length && layer !== lastOfLibrary) continue;
    const name = chain.length > 1 && element("b", inLibrary ? "library" : "", titles.join(" "));
    if (name || cells.length) rows.push(element("div", "layer", name, ...cells));
    titles = [];
  }
  return rows;
}

function cell(scene, thing, slot, words) {
  const { at } = scene, [before, value] = [at - 1, at].map((moment) => valueOf(thing, slot, moment));
  const made = element("span", "value", words, shown(value, at)), head = targetOf(value);
  made.classList.toggle("changed", shown(before, at - 1) !== shown(value, at) || targetOf(before) !== head);
  made.dataset.slot = slot;
  if (head && !(value.words && scene.onStack.has(head))) {
    const isLit = scene.moment.followed.some(([holder, each]) => holder === thing && each === slot);
    made.classList.add("refers");
    made.classList.toggle("dangling", isDead(head, at));
    made.classList.toggle("followed", isLit);
    scene.arrows.push({ tail: thing, from: made, head, kind: isDead(head, at) ? "dangling" : "reference", isLit });
  }
  return made;
}

function holdings(scene, record, { things, hasMore }) {
  const rows = things.map((head) => {
    const made = element("span", "held refers", element("small", "", "holds "), shown(head, scene.at));
    scene.arrows.push({ tail: record, from: made, head, kind: "holds" });
    return made;
  });
  return hasMore ? [...rows, element("span", "held faint", "and more")] : rows;
}

// References stand below one another, and a run of none is one row. Plain values stand in a grid.
function elements(scene, array) {
  if (array.kind === "text") return element("div", "layer", cell(scene, array, 0, ""));
  const kept = array.initial.length, holdsReferences = array.initial[0] === "none", cells = [];
  const isNone = (slot) => slot < kept && valueOf(array, slot, scene.at) === "none";
  for (let slot = 0; slot < kept; slot++) {
    const first = array.first + slot;
    while (isNone(slot) && isNone(slot + 1)) slot++;
    const indices = array.first + slot > first ? `${first}:${array.first + slot}` : String(first);
    cells.push(cell(scene, array, slot, element("small", "", holdsReferences ? `(${indices}) ` : indices)));
  }
  const more = array.length > kept && element("span", "more faint", `… ${counted(array.length)} in all`);
  const made = element("div", holdsReferences ? "layer" : "layer grid", ...cells, more);
  const widest = Math.max(...cells.map((each) => each.lastChild.length));
  made.style.setProperty("--columns", Math.min(kept, widest <= 3 ? 10 : widest <= 7 ? 5 : 2));
  return made;
}
