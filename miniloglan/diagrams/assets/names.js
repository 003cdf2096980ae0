// What a name means: its declaration, its minmod and register, and the record that holds it at a moment.

const described = (number) => `${modules[number].kind} ${modules[number].title}`.replace(/^(\w+) \1@/, "$1@");

// The record that a name stands in. For a use, that is what its register held when its text last ran.
function holderOf(name, at) {
  const stack = stackAt(at).reverse();
  if (name.user === undefined) {
    const declares = (record) => layersOf(record).includes(name.declarer);
    return [...stack.slice(0, 1), ...moments[at].display, ...stack].find(declares);
  }
  const running = stack.find((record) => latestStep(record, at) && layersOf(ownerOf(record)).includes(name.user));
  return running && latestStep(running, at).display[name.register - 1];
}

function factsOf(name, holder, at) {
  if (name.declarer === null) return [["declaration", "none: it is a system signal"]];
  const facts = [["declaration", `in ${described(name.declarer)}, ${lineAt(name.place)}`]];
  if (name.minmod === null) return [...facts, ["record", "the object before the dot; no register is needed"]];
  if (name.user !== undefined) {
    const through = name.minmod === name.declarer ? "" : `, through its prefix ${modules[name.declarer].title}`;
    facts.push(["minmod", `${described(name.minmod)}, on level ${modules[name.minmod].numbers.length}${through}`]);
    facts.push(["register", `D[${name.register}]`]);
  }
  const idle = `none now: ${described(name.user ?? name.declarer)} is not running`;
  facts.push(["record", holder?.title ?? idle]);
  if (holder && name.slot !== undefined && statusOf(holder, at) !== "dead") {
    facts.push(["value", shown(valueOf(holder, name.slot, at), at)]);
  }
  return facts;
}

function explainName(pointed, at) {
  const meanings = run.names[pointed.dataset.name];
  const name = meanings.find((each) => holderOf(each, at)) ?? meanings[0], holder = holderOf(name, at);
  const rows = factsOf(name, holder, at).flatMap(([term, text]) => [element("dt", "", term), element("dd", "", text)]);
  const box = byId("meaning"), what = name.type ? `: ${name.type}, a ${name.kind}` : `, a ${name.kind}`;
  box.replaceChildren(element("b", "", name.text), what, element("dl", "", ...rows));
  box.hidden = false;
  placeBeside(box, pointed.getBoundingClientRect());

  pointAtRecords(holder ? [holder.number] : []);
  if (holder && holder === moments[at].display[name.register - 1]) {
    document.querySelector(`[data-register="${name.register}"]`).classList.add("pointed");
  }
  if (name.place) rangeAt(name.place).startContainer.parentElement?.classList.add("pointed");
}

function placeBeside(box, target) {
  const gap = 8, below = target.bottom + gap + box.offsetHeight < innerHeight;
  box.style.left = `${Math.max(gap, Math.min(target.left, innerWidth - box.offsetWidth - gap))}px`;
  box.style.top = `${below ? target.bottom + gap : target.top - gap - box.offsetHeight}px`;
}
