// The stack, and beside it what can be reached from there. objects.py keeps to the same rules.

// A longer stack is folded, and of a larger heap the nearest objects are drawn.
const OLDEST_SHOWN = 3, NEWEST_SHOWN = 12, CALLS_SHOWN = 4, OBJECTS_SHOWN = 40, MORE_AT_ONCE = 50;
const COLUMN_WIDTH = 165, SMALLEST_SCALE = 0.4;

// `more` says how many records and objects the reader has asked for beyond that.
function drawMemory(run, at, more = { records: 0, objects: 0 }) {
  const scene = { run, at, moment: run.moments[at], cards: new Map(), arrows: [], places: new Map() };
  const button = (words, what) => {
    const made = element("button", `fold ${what}`, words);
    made.onclick = () => {
      drawMemory(run, at, { ...more, [what]: more[what] + MORE_AT_ONCE });
      (run.find(`.fold.${what}`) ?? run.find(".memory")).focus({ preventScroll: true });
    };
    return made;
  };
  const memory = run.find(".memory"), { scrollTop, scrollLeft } = memory;
  run.find(".world").removeAttribute("style");
  drawStacks(scene, NEWEST_SHOWN + more.records, (count) => button(`… ${counted(count)} more …`, "records"));
  drawHeap(scene, OBJECTS_SHOWN + more.objects, () => button("Show more objects", "objects"));
  drawArrows(scene);
  if (run.find(".fit input").checked) fit(run.find(".world"), memory);
  memory.scrollTo(scrollLeft, scrollTop);
  // The reader may have scrolled to something else, so the panel moves only when control does.
  const wanted = (at === parting?.moment && run.holder) || scene.moment.top;
  if (wanted !== run.revealed && scene.cards.has(wanted)) reveal(scene.cards.get(wanted));
  run.revealed = wanted;
}

// The margins take back the room that a scaled element would keep.
function fit(world, panel) {
  const { offsetWidth: width, offsetHeight: height } = world;
  const shares = [panel.clientWidth / width, panel.clientHeight / height];
  const scale = Math.max(SMALLEST_SCALE, Math.min(1, ...shares));
  world.style.cssText = `scale: ${scale}; margin: 0 ${(scale - 1) * width}px ${(scale - 1) * height}px 0`;
}

// The main program's stack stays in its place while a coroutine or a process runs.
function drawStacks(scene, newest, foldButton) {
  const { run, at, moment } = scene, [main] = run.bases;
  const running = moment.top ? stackFrom(moment.top, at) : [main];
  const stacks = running[0] === main ? [[moment.top ? "Stack" : "The run has ended", running]] : [
    ["Stack of the main program", stackFrom(valueOf(main, TOP, at), at)],
    [`Stack of ${(running.find((each) => each.kind === "process") ?? running[0]).title}`, running],
  ];
  const walked = moment.events.findLast(([kind]) => kind === "walk");
  const stops = walked ? [walked[1], ...walked[3]].map((number) => run.things[number]) : [];
  const wanted = new Set([...moment.display.values(), ...stops, at === parting?.moment && run.holder]);
  const parts = [];
  scene.onStack = new Set(stacks.flatMap(([, stack]) => stack));
  for (const [title, stack] of stacks) {
    parts.push(element("h3", "", title));
    let folded = 0;
    stack.forEach((record, index) => {
      const isKept = index < OLDEST_SHOWN || index >= stack.length - newest || wanted.has(record);
      if (isKept && folded) parts.push(foldButton(folded));
      if (isKept) parts.push(card(scene, record, true));
      if (isKept) parts.at(-1).classList.toggle("idle", stack !== running);
      folded = isKept ? 0 : folded + 1;
    });
  }
  run.find(".stack").replaceChildren(...parts);
}

// The newest calls in which a coroutine or a process waits, and how many there are before those.
function waitingCalls(thing, at) {
  const calls = statusOf(thing, at) ? [] : stackFrom(valueOf(thing, TOP, at), at, thing);
  return { calls: calls.slice(-CALLS_SHOWN), folded: Math.max(0, calls.length - CALLS_SHOWN) };
}

// A process's own copy of the records around it is drawn once it has set a variable there.
function targetsOf(thing, at) {
  if (isDead(thing, at)) return [];
  const count = thing.initial?.length ?? thing.variables.length;
  const values = Array.from({ length: count }, (_, slot) => valueOf(thing, slot, at));
  const isBlank = thing.kind === "process" && !thing.link?.variables.some(({ slot }) => latest(thing.link.slots[slot], at));
  const held = valueOf(thing, HELD, at).things ?? [];
  return [...values.map(targetOf), ...held, !isBlank && thing.link].filter(Boolean);
}

// The nearest objects, each with what it leads to. Those that this step goes through come first.
// What the last step has killed is shown once more, even if nothing refers to it.
function reached(scene, limit) {
  const { run, at, moment, onStack } = scene, leads = new Map();
  const isFree = (thing) => thing && !onStack.has(thing);
  const rooted = [...scene.cards.keys()].flatMap((record) => targetsOf(record, at));
  const processes = run.bases.slice(1).filter((each) => valueOf(each, TOP, at) && !statusOf(each, at));
  const killed = (run.killed.get(at) ?? []).filter((each) => each.initial || modules[each.module]?.isClass);
  const roots = [...rooted, ...moment.display.values(), ...processes, ...killed].filter(isFree);
  const urgent = moment.followed.flatMap(([holder, slot]) => [holder, targetOf(valueOf(holder, slot, at))]);
  if (at === parting?.moment) urgent.push(run.holder);
  const near = moment.top ? targetsOf(moment.top, at) : [];
  const pending = new Set([...moment.display.values(), ...urgent, ...killed, ...near, ...roots].filter(isFree));
  for (const thing of pending) {
    if (leads.size === limit) break;
    const group = [thing, ...waitingCalls(thing, at).calls];
    const targets = group.flatMap((each) => targetsOf(each, at)).filter((each) => isFree(each) && !group.includes(each));
    leads.set(thing, [...new Set(targets)]);
    targets.forEach((each) => pending.add(each));
  }
  const isCut = pending.size > leads.size;
  for (const thing of leads.keys()) waitingCalls(thing, at).calls.forEach((call) => leads.delete(call));
  return { roots, leads, isCut };
}

// Each object is the child of the first that refers to it. A structure that has a beginning grows from there,
// so neither a variable nor a waiting call that walks it makes it move.
function forest(roots, leads, at) {
  const own = [...leads.keys()].flatMap((thing) => targetsOf(thing, at).filter((each) => each !== thing));
  const referred = new Set(own), beginnings = roots.filter((each) => leads.has(each) && !referred.has(each));
  const trunks = new Set(beginnings), children = new Map(beginnings.map((each) => [each, []]));
  const grow = (thing) => {
    const fresh = leads.get(thing).filter((each) => leads.has(each) && !children.has(each));
    fresh.forEach((each) => children.set(each, []));
    children.set(thing, fresh);
    fresh.forEach(grow);
  };
  trunks.forEach(grow);
  const order = [...new Set([...roots, ...leads.keys()])].filter((each) => leads.has(each));
  for (const root of order) {
    if (children.has(root)) continue;
    trunks.add(root);
    children.set(root, []);
    grow(root);
  }
  return { trunks: order.filter((each) => trunks.has(each)), children };
}

// A child stands to the right of its parent. A list that is too long goes on in the next row.
function arranged({ trunks, children }, columns) {
  const places = new Map();
  let row = 0;
  const place = (thing, column, isList) => {
    places.set(thing, { row, column });
    const goesOn = isList && children.get(thing).length === 1, wraps = goesOn && column + 1 >= columns;
    if (wraps || !children.get(thing).length) row++;
    for (const child of children.get(thing)) place(child, wraps ? 0 : column + 1, goesOn);
  };
  for (const trunk of trunks) place(trunk, 0, true);
  return { places, rows: row };
}

function drawHeap(scene, limit, moreButton) {
  const { run, at } = scene, { roots, leads, isCut } = reached(scene, limit);
  const room = run.find(".memory").clientWidth - run.find(".stack").offsetWidth;
  const { places, rows } = arranged(forest(roots, leads, at), Math.max(2, Math.floor(room / COLUMN_WIDTH)));
  const cells = [...places].map(([thing, { row, column }]) => {
    const { calls, folded } = waitingCalls(thing, at);
    const fold = folded && element("div", "faint facts", `… ${counted(folded)} more …`);
    const made = element("div", "place", card(scene, thing), fold, ...calls.map((call) => card(scene, call, true)));
    made.style.gridArea = `${row + 2} / ${column + 1}`;
    for (const each of [thing, ...calls]) scene.places.set(each, { row, column, cell: made, isFirst: each === thing });
    return made;
  });
  const more = isCut && moreButton();
  if (more) more.style.gridArea = `${rows + 2} / 1`;
  run.find(".heap").replaceChildren(...[cells.length && element("h3", "", "Heap"), ...cells, more].filter(Boolean));
}
