// What a name means: its declaration, its minmod and register, and the record that holds it at a moment.

const described = (number) => `${modules[number].kind} ${modules[number].title}`.replace(/^(\w+) \1@/, "$1@");
const registerOf = (run, name) => (run.scope === "static" ? name.register : modules[name.declarer]?.register);

// The record that a name stands in. For a use, that is what its register held when its text last ran.
function holderOf(run, name, at) {
  const { top, display } = run.moments[at], stack = stackFrom(top, at).reverse();
  if (name.user === undefined) {
    const declares = (record) => layersOf(record).includes(name.declarer);
    return [...stack.slice(0, 1), ...display.values(), ...stack].find(declares);
  }
  const running = stack.find((record) => latestStep(record, at) && layersOf(ownerOf(record)).includes(name.user));
  return name.minmod === null ? undefined : running && latestStep(running, at).display.get(registerOf(run, name));
}

function factsOfText(name) {
  if (name.declarer === null) return [["declaration", "none: it is a system signal"]];
  const facts = [["declaration", `in ${described(name.declarer)}, ${name.where ?? lineAt(name.place)}`]];
  if (name.minmod === null) return [...facts, ["record", "the object before the dot; no register is needed"]];
  if (name.user !== undefined && runs[0].scope === "static") {
    const through = name.minmod === name.declarer ? "" : `, through its prefix ${modules[name.declarer].title}`;
    facts.push(["minmod", `${described(name.minmod)}, on level ${modules[name.minmod].numbers.length}${through}`]);
  }
  return facts;
}

function factsOfRun(run, name, holder, at) {
  if (name.declarer === null || name.minmod === null) return [];
  const slot = holder?.variables.find(({ variable }) => variable === name.variable)?.slot;
  const facts = [
    name.user !== undefined && ["register", `D[${registerOf(run, name)}]`],
    ["record", holder?.title ?? `none now: ${described(name.user ?? name.declarer)} is not running`],
    slot !== undefined && !isDead(holder, at) && ["value", shown(valueOf(holder, slot, at), at)],
  ].filter(Boolean);
  return parting ? [[run.scope, facts.map((fact) => fact.join(" ")).join(", ")]] : facts;
}

function explainName(pointed, now) {
  const meanings = names[pointed.dataset.name];
  const name = meanings.find((each) => holderOf(runs[0], each, Math.min(now, runs[0].last))) ?? meanings[0];
  const facts = factsOfText(name);
  for (const run of runs) {
    const at = Math.min(now, run.last), holder = holderOf(run, name, at), register = registerOf(run, name);
    facts.push(...factsOfRun(run, name, holder, at));
    if (holder) pointAtRecords(run, [holder.number]);
    if (holder && holder === run.moments[at].display.get(register)) {
      run.find(`[data-register="${register}"]`).classList.add("pointed");
    }
  }
  const rows = facts.flatMap(([term, text]) => [element("dt", "", term), element("dd", "", text)]);
  const box = byId("meaning"), what = name.type ? `: ${name.type}, a ${name.kind}` : `, a ${name.kind}`;
  box.replaceChildren(element("b", "", name.text), what, element("dl", "", ...rows));
  box.hidden = false;
  placeBeside(box, pointed.getBoundingClientRect());
  pointed.classList.add("asked");
  if (name.place) rangeAt(name.place).startContainer.parentElement?.classList.add("pointed");
}

function placeBeside(box, target) {
  const gap = 8, below = target.bottom + gap + box.offsetHeight < innerHeight;
  box.style.left = `${Math.max(gap, Math.min(target.left, innerWidth - box.offsetWidth - gap))}px`;
  box.style.top = `${below ? target.bottom + gap : target.top - gap - box.offsetHeight}px`;
}
