// Keys, buttons, the slider and the pointer. The address keeps the step, so that a link can lead to it.

const LEAP = 100;
let now = 0;
let pointed = null;

function goTo(at) {
  now = Math.max(0, Math.min(lastMoment, at));
  draw(now);
  point(pointed?.isConnected ? pointed : null);
  byId("slider").value = now;
  byId("position").textContent = positionAt(now);
  byId("first").disabled = byId("back").disabled = now === 0;
  byId("last").disabled = byId("forward").disabled = byId("over").disabled = now === lastMoment;
  byId("walk").disabled = next(hasWalk, 1) === undefined;
}

function positionAt(at) {
  if (at < lastMoment) return `Before step ${counted(at + 1)} of ${counted(lastMoment)}`;
  const words = { end: "Ended after", limit: "Stopped after", error: "Failed after" };
  return `${words[run.ending]} ${counted(at)} step${at === 1 ? "" : "s"}`;
}

// The nearest moment in a direction that passes a test.
function next(test, direction, from = now) {
  for (let at = from + direction; moments[at]; at += direction) if (test(moments[at])) return at;
  return undefined;
}

const hasWalk = ({ events }) => events.some(([kind]) => kind === "walk");

function over(direction) {
  const waiting = new Set(stackAt(now));
  return next(({ top }) => waiting.has(top), direction) ?? now + direction * lastMoment;
}

function point(target) {
  pointed = target;
  unmark("pointed");
  byId("meaning").hidden = true;
  if (target?.dataset.name) explainName(target, now);
  else if (target) pointAtRecords(target.dataset.records.split(" "));
  else pointAtLastWalk();
}

const moves = {
  first: () => 0,
  back: () => now - 1,
  forward: () => now + 1,
  over: () => over(1),
  walk: () => next(hasWalk, 1) ?? now,
  last: () => lastMoment,
};
const keys = {
  Home: moves.first,
  ArrowLeft: moves.back,
  ArrowRight: moves.forward,
  PageUp: () => now - LEAP,
  PageDown: () => now + LEAP,
  o: moves.over,
  O: () => over(-1),
  w: moves.walk,
  W: () => next(hasWalk, -1) ?? now,
  End: moves.last,
};

// Browsers limit how often the address may change, so it waits until the reader does.
let addressTimer;
function move(at) {
  goTo(at);
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", `#${now + 1}`), 300);
}

for (const [id, whither] of Object.entries(moves)) byId(id).onclick = () => move(whither());
byId("slider").max = lastMoment;
byId("slider").oninput = ({ target }) => move(Number(target.value));

addEventListener("keydown", (event) => {
  if (event.key === "Escape") point(null);
  if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  move(keys[event.key]());
});

// A touch screen sends this on a tap.
addEventListener("mouseover", ({ target }) => {
  const found = target.closest?.("[data-name], [data-records]") ?? null;
  if (found !== pointed) point(found);
});

byId("source").onclick = ({ target, clientX }) => {
  if (!target.matches(".line") || clientX > target.firstChild.getBoundingClientRect().left) return;
  const isHere = ({ place }) => place && rowAt(place) === target;
  move(next(isHere, 1) ?? next(isHere, 1, -1) ?? now);
};

const followAddress = () => goTo((parseInt(location.hash.slice(1), 10) || 1) - 1);
addEventListener("hashchange", followAddress);
followAddress();
