// Draws each panel for a moment. A user's text only ever becomes a text node.

// A longer stack is folded, and so is a longer list of events.
const OLDEST_SHOWN = 3, NEWEST_SHOWN = 12, UNFOLDED_AT_ONCE = 50, EVENTS_SHOWN = 200;

const byId = (id) => document.getElementById(id);
const files = [...document.querySelectorAll(".file")];
const rowAt = ([file, line]) => files[file].children[line - 1];
const lineAt = ([file, line]) => `line ${line}${file ? ` of ${files[file].previousSibling.textContent}` : ""}`;
const counted = (number) => number.toLocaleString("en");

function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children.filter(Boolean));
  return made;
}

function chip(record) {
  const made = element("span", "chip", record.title);
  made.dataset.records = record.number;
  return made;
}

function unmark(name, within = document) {
  for (const each of within.querySelectorAll(`.${name}`)) each.classList.remove(name);
}

// Scrolls only the panel, since on a phone the page itself must stay where the reader has put it.
function reveal(row) {
  const panel = row.closest(".body");
  const top = row.offsetTop - panel.scrollTop;
  if (top < 0 || top + 2 * row.offsetHeight > panel.clientHeight) {
    panel.scrollTop = row.offsetTop - panel.clientHeight / 2;
  }
}

function drawSource(at, stack) {
  unmark("current", byId("source"));
  unmark("waiting", byId("source"));
  CSS.highlights?.clear();
  for (const record of stack.slice(0, -1)) {
    const step = latestStep(record, at);
    if (step) rowAt(step.place).classList.add("waiting");
  }
  const { place } = moments[at];
  if (!place) return;
  rowAt(place).classList.add("current");
  reveal(rowAt(place));
  const range = rangeAt(place), panel = byId("source");
  CSS.highlights?.set("statement", new Highlight(range));
  panel.scrollLeft = 0;
  const indent = range.getBoundingClientRect().left - panel.getBoundingClientRect().left;
  if (indent > panel.clientWidth * 0.7) panel.scrollLeft = indent - panel.clientWidth * 0.3;
}

function rangeAt(place) {
  const range = new Range(), texts = document.createTreeWalker(rowAt(place), NodeFilter.SHOW_TEXT);
  let [, , start, end] = place;
  while (texts.nextNode()) {
    const text = texts.currentNode;
    if (start >= 0 && start < text.length) range.setStart(text, start);
    if (end > 0 && end <= text.length) range.setEnd(text, end);
    start -= text.length;
    end -= text.length;
  }
  return range;
}

function drawDisplay(at) {
  const { display, top } = moments[at];
  const numbers = modules[top && ownerOf(top)?.module]?.numbers ?? [1];
  byId("display").replaceChildren(...display.map((record, index) => {
    const level = element("small", "", `level ${numbers.indexOf(index + 1) + 1}`);
    const made = element("div", "register", element("b", "", `D[${index + 1}]`), " ", chip(record), " ", level);
    made.dataset.register = index + 1;
    return made;
  }));
}

function drawStack(at, stack, unfolded = 0) {
  const { display, events } = moments[at];
  const walked = events.findLast(([kind]) => kind === "walk");
  const stops = walked ? [walked[1], ...walked[3]].map((number) => things[number]) : [];
  const kept = new Set([
    ...stack.slice(0, OLDEST_SHOWN), ...stack.slice(-NEWEST_SHOWN - unfolded), ...display, ...stops,
  ]);
  const onStack = new Set(stack);
  const absent = [...new Set([...kept, ...[...kept].map((record) => record.link)])]
    .filter((record) => record && !onStack.has(record))
    .sort((one, other) => one.number - other.number);
  const parts = absent.map((record) => card(record, at, true));
  if (absent.length) parts.unshift(element("h3", "", "Not on the running stack"));
  if (absent.length && stack.length) parts.push(element("h3", "", "The running stack"));
  let folded = 0;
  for (const record of stack) {
    if (kept.has(record) && folded) {
      const fold = element("button", "fold", `… ${counted(folded)} more …`);
      fold.onclick = () => drawStack(at, stack, unfolded + UNFOLDED_AT_ONCE);
      parts.push(fold);
    }
    if (kept.has(record)) parts.push(card(record, at, false));
    folded = kept.has(record) ? 0 : folded + 1;
  }
  byId("stack").replaceChildren(...parts);
  if (!unfolded) byId("stack").scrollTop = byId("stack").scrollHeight;
}

function card(record, at, absent) {
  const { display, top } = moments[at];
  const status = statusOf(record, at), step = latestStep(record, at);
  const facts = [
    record.kind,
    status,
    !absent && `address ${record.address}`,
    record === top ? "running" : !absent && step && `waits on ${lineAt(step.place)}`,
  ];
  const register = display.indexOf(record) + 1;
  const heading = element(
    "div", "",
    register && element("span", "tag", `D[${register}]`),
    element("b", "", record.title),
    element(
      "div", "facts", facts.filter(Boolean).join(", "),
      record.link && element("span", "", `${facts.some(Boolean) ? ", " : ""}static link `, chip(record.link)),
    ),
  );
  let slot = 0;
  const layers = (status === "dead" ? [] : layersOf(record)).map((layer) => {
    const values = modules[layer].variables.map(([name]) => cell(record, slot++, name, at));
    if (!values.length) values.push(element("span", "faint", "no variables"));
    return element("div", "layer", element("b", "", modules[layer].title), element("div", "values", ...values));
  });
  const made = element("div", `record${absent ? " absent" : record === top ? " running" : ""}`, heading, ...layers);
  made.dataset.record = record.number;
  return made;
}

function cell(record, slot, name, at) {
  const [before, now] = [at - 1, at].map((moment) => shown(valueOf(record, slot, moment), moment));
  return element("span", now === before ? "value" : "value changed", `${name} = ${now}`);
}

function drawEvents(at) {
  const { events } = moments[at];
  const rows = events.slice(-EVENTS_SHOWN).map(([kind, number, ...details]) => {
    if (kind === "news") return element("li", kind, number);
    if (kind === "walk") return walkRow(number, ...details);
    return element("li", kind, kind === "load" ? `D[${details[0]}] := ` : `${kind} `, chip(things[number]));
  });
  const earlier = events.length - rows.length;
  if (earlier) rows.unshift(element("li", "faint", `… ${counted(earlier)} earlier …`));
  if (!rows.length) rows.push(element("li", "faint", "The stack and the display stay as they are."));
  byId("events").replaceChildren(...rows);
}

function walkRow(start, layer, path, length) {
  const stops = [start, ...path];
  const parts = stops.flatMap((number) => [" → ", things[number].title]).slice(1);
  if (length > path.length) parts.splice(-1, 0, `… ${counted(length - path.length)} more … → `);
  const row = element("li", "walk", `DLSP(${things[start].title}, ${modules[layer].title}) walks `, ...parts);
  row.dataset.records = stops.join(" ");
  return row;
}

function drawOutput(at) {
  const { written } = moments[at], output = byId("output");
  const cut = written >= run.outputKept ? "\n… The page keeps no more of the output.\n" : "";
  const report = cut + (at === lastMoment ? run.report : "");
  if (output.dataset.written === String(written) && byId("report").textContent === report) return;
  output.dataset.written = written;
  output.textContent = new TextDecoder().decode(outputBytes.subarray(0, written));
  byId("report").textContent = report;
  output.parentElement.scrollTop = output.parentElement.scrollHeight;
}

function drawCode(at) {
  const { top, display } = moments[at], panel = byId("code");
  const record = top ?? display[0], lines = run.listings[record.routine];
  if (panel.dataset.routine !== String(record.routine)) {
    panel.dataset.routine = record.routine;
    panel.replaceChildren(element("div", "listing"));
    for (const [text] of lines) panel.firstChild.append(element("div", "", text));
  }
  const rows = panel.firstChild.children, site = top && latestStep(top, at)?.site;
  lines.forEach((line, index) => rows[index].classList.toggle("current", Boolean(site) && line[1] === site));
  const marked = [...panel.querySelectorAll(".current")];
  if (marked.length) [marked.at(-1), marked[0]].forEach(reveal);
}

// Outlines these records. Several are the stops of a walk.
function pointAtRecords(numbers) {
  unmark("pointed", byId("stack"));
  for (const stop of document.querySelectorAll(".stop")) stop.remove();
  numbers.forEach((number, index) => {
    const record = document.querySelector(`[data-record="${number}"]`);
    record?.classList.add("pointed");
    if (numbers.length > 1) record?.firstChild.prepend(element("span", "stop", stopName(index, numbers.length)));
  });
}

const stopName = (index, count) => (index === 0 ? "DLSP starts" : index === count - 1 ? "DLSP ends" : "passes");

// Until the reader points at something else, the stack shows the latest walk.
function pointAtLastWalk() {
  pointAtRecords([...byId("events").querySelectorAll(".walk")].pop()?.dataset.records.split(" ") ?? []);
}

function draw(at) {
  const stack = stackAt(at);
  drawSource(at, stack);
  drawDisplay(at);
  drawStack(at, stack);
  drawEvents(at);
  drawOutput(at);
  drawCode(at);
}
