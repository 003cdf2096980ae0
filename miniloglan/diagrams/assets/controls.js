// Keys, buttons, the slider and the pointer. The address keeps the step, so that a link can lead to it.

const LEAP = 100;
// Of two runs, the longer one leads.
const leader = runs.find((run) => run.last === lastMoment), { moments } = leader;
const hasWalk = ({ events }) => events.some(([kind]) => kind === "walk");
let now = 0;
let pointed = null;

function goTo(at) {
  now = Math.max(0, Math.min(lastMoment, at));
  draw(now);
  point(pointed?.isConnected && pointed.matches(":hover") ? pointed : null);
  byId("slider").value = now;
  byId("position").textContent = positionAt(now);
  byId("first").disabled = byId("back").disabled = now === 0;
  byId("last").disabled = byId("forward").disabled = byId("over").disabled = now === lastMoment;
  byId("walk").disabled = next(hasWalk, 1) === undefined;
  byId("part").disabled = now === parting?.moment;
}

function positionAt(at) {
  if (at < lastMoment) return `Before step ${counted(at + 1)} of ${counted(lastMoment)}`;
  const words = { end: "Ended after", limit: "Stopped after", error: "Failed after" };
  return `${words[leader.ending]} ${counted(at)} step${at === 1 ? "" : "s"}`;
}

// The nearest moment in a direction that passes a test.
function next(test, direction, from = now) {
  for (let at = from + direction; moments[at]; at += direction) if (test(moments[at])) return at;
  return undefined;
}

function over(direction) {
  const waiting = new Set(stackFrom(moments[now].top, now));
  return next(({ top }) => waiting.has(top), direction) ?? now + direction * lastMoment;
}

function nextOn(row) {
  const isHere = ({ place }) => place && rowAt(place) === row;
  return next(isHere, 1) ?? next(isHere, 1, -1);
}

function point(target) {
  pointed = target;
  ["pointed", "asked"].forEach((name) => unmark(name));
  for (const stop of document.querySelectorAll(".stop")) stop.remove();
  byId("meaning").hidden = true;
  const numbers = target?.dataset.records ?? target?.dataset.record;
  if (numbers) pointAtRecords(runs.find((run) => run.panels.contains(target)), numbers.split(" "));
  else if (target) explainName(target, now);
  else runs.forEach(pointAtLastWalk);
}

// Points at each of these in turn, and then at none.
function pointAlong(query, direction) {
  const all = [...document.querySelectorAll(query)], at = all.indexOf(pointed);
  const target = at < 0 ? all.at(Math.min(0, direction)) : all[at + direction];
  target?.scrollIntoView({ block: "nearest", inline: "nearest" });
  point(target ?? null);
}

function showMachine(isShown) {
  byId("machine").checked = isShown;
  document.body.classList.toggle("plain", !isShown);
}

// Browsers limit how often the address may change, so it waits until the reader does. A frame has none.
let addressTimer;
function move(at) {
  goTo(at);
  clearTimeout(addressTimer);
  if (window === top) addressTimer = setTimeout(() => history.replaceState(null, "", `#${now + 1}`), 300);
}

const moves = {
  first: () => move(0),
  back: () => move(now - 1),
  forward: () => move(now + 1),
  over: () => move(over(1)),
  walk: () => move(next(hasWalk, 1) ?? now),
  last: () => move(lastMoment),
  part: () => move(parting?.moment ?? now),
};
const keys = {
  Home: moves.first,
  ArrowLeft: moves.back,
  ArrowRight: moves.forward,
  PageUp: () => move(now - LEAP),
  PageDown: () => move(now + LEAP),
  End: moves.last,
  o: moves.over,
  O: () => move(over(-1)),
  w: moves.walk,
  W: () => move(next(hasWalk, -1) ?? now),
  p: moves.part,
  n: () => pointAlong("#source .current .name", 1),
  N: () => pointAlong("#source .current .name", -1),
  r: () => pointAlong(".record", 1),
  R: () => pointAlong(".record", -1),
  m: () => byId("machine").click(),
  f: () => runs.forEach((run) => run.find(".fit input").click()),
  Escape: () => point(null),
};

for (const [id, action] of Object.entries(moves)) byId(id).onclick = action;
byId("slider").max = lastMoment;
byId("slider").oninput = ({ target }) => move(Number(target.value));
for (const run of runs) run.find(".fit input").onchange = () => goTo(now);
byId("machine").onchange = ({ target }) => {
  showMachine(target.checked);
  for (const run of runs) run.revealed = null;
  goTo(now);
};

addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("#file, #line");
  if (!keys[event.key] || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.shiftKey && event.key.startsWith("Arrow")) {
    event.target.closest(".body")?.scrollBy(event.key === "ArrowLeft" ? -80 : 80, 0);
  } else keys[event.key]();
  event.preventDefault();
});

// A touch screen sends this on a tap. `mouseover` would also come when a step puts a card under a resting pointer.
addEventListener("mousemove", ({ target }) => {
  const found = target.closest?.("[data-name], [data-records], [data-record]") ?? null;
  if (found !== pointed) point(found);
});

byId("source").onclick = ({ target, clientX }) => {
  if (target.matches(".line") && clientX <= target.firstChild.getBoundingClientRect().left) move(nextOn(target) ?? now);
};

byId("line").oninput = ({ target }) => target.setCustomValidity("");
byId("line").onkeydown = ({ key, target }) => {
  if (key !== "Enter") return;
  const at = nextOn(rowAt([byId("file").value, target.value]));
  target.setCustomValidity(at === undefined ? "No step is on that line." : "");
  if (!target.reportValidity()) return;
  move(at);
  target.value = "";
  byId("source").focus({ preventScroll: true });
};

byId("file").append(...files.map((file, number) => new Option(file.dataset.file, number)));
byId("file").onchange = ({ target }) => showFile(Number(target.value));
byId("file").hidden = files.length < 2;
byId("hint").hidden = files.length > 1;
byId("parting").hidden = !parting;
byId("part").hidden = parting?.moment == null;
byId("walk").hidden = !moments.some(hasWalk);
document.body.classList.toggle("compared", Boolean(parting));
showFile(0);
showMachine(!parting && !hasObjects);

function followAddress() {
  const step = parseInt(location.hash.slice(1), 10);
  goTo(step ? step - 1 : parting?.moment ?? 0);
}
addEventListener("hashchange", followAddress);
followAddress();

// The arrows are drawn for one width. A phone changes the height as it scrolls.
let width = innerWidth;
addEventListener("resize", () => {
  if (width !== innerWidth) goTo(now);
  width = innerWidth;
});
