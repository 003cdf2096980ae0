// The panels of each run: its display, events, output and code.

// A longer list of events is folded.
const EVENTS_SHOWN = 200;

for (const run of runs) {
  run.panels = byId("run").content.firstElementChild.cloneNode(true);
  run.find = (query) => run.panels.querySelector(query);
  if (parting || run.scope !== "static") run.find(".scope").textContent = `${run.scope} scoping`;
  run.panels.classList.toggle("heapless", !hasHeap);
  document.querySelector("main").append(run.panels);
}

// A register of quasi-static scoping is for a module, and not for a level.
function drawDisplay(run, at) {
  const { display, top } = run.moments[at];
  const numbers = modules[top && ownerOf(top)?.module]?.numbers ?? [1];
  const purpose = (register) => (run.scope === "static"
    ? `level ${numbers.indexOf(register) + 1}`
    : `for ${modules.find((module) => module.register === register).title}`);
  run.find(".display").replaceChildren(...[...display].map(([register, record]) => {
    const made = element(
      "div", "register", element("b", "", `D[${register}]`), " ", chip(record), " ", element("small", "", purpose(register)),
    );
    made.dataset.register = register;
    return made;
  }));
}

function drawEvents(run, at) {
  const { events } = run.moments[at];
  const rows = events.slice(-EVENTS_SHOWN).map(([kind, number, ...details]) => {
    if (kind === "news") return element("li", kind, number);
    if (kind === "walk") return walkRow(run, number, ...details);
    return element("li", kind, kind === "load" ? `D[${details[0]}] := ` : `${kind} `, chip(run.things[number]));
  });
  const earlier = events.length - rows.length;
  if (earlier) rows.unshift(element("li", "faint", `… ${counted(earlier)} earlier …`));
  if (!rows.length) rows.push(element("li", "faint", "The stack and the display stay as they are."));
  run.find(".events").replaceChildren(...rows);
}

function walkRow({ things }, start, layer, path, length) {
  const stops = [start, ...path];
  const parts = stops.flatMap((number) => [" → ", things[number].title]).slice(1);
  if (length > path.length) parts.splice(-1, 0, `… ${counted(length - path.length)} more … → `);
  const row = element("li", "walk", `DLSP(${things[start].title}, ${modules[layer].title}) walks `, ...parts);
  row.dataset.records = stops.join(" ");
  return row;
}

function drawOutput(run, at) {
  const { written } = run.moments[at], output = run.find(".output");
  const cut = written >= outputKept ? "\n… The page keeps no more of the output.\n" : "";
  const report = cut + (at === run.last ? run.report : "");
  if (output.dataset.written === String(written) && run.find(".report").textContent === report) return;
  output.dataset.written = written;
  output.textContent = new TextDecoder().decode(run.output.subarray(0, written));
  run.find(".report").textContent = report;
  output.parentElement.scrollTop = output.parentElement.scrollHeight;
}

function drawCode(run, at) {
  const { top } = run.moments[at], panel = run.find(".code");
  const record = top ?? run.bases[0], lines = run.listings[record.routine];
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

// Outlines these records. Several are the stops of a walk; of one, the arrows stand out.
function pointAtRecords(run, numbers) {
  numbers.forEach((number, index) => {
    const record = run.find(`[data-record="${number}"]`);
    record?.classList.add("pointed");
    if (numbers.length > 1) record?.firstChild.append(element("span", "stop", stopName(index, numbers.length)));
  });
  const arrows = `[data-tail="${numbers[0]}"], [data-head="${numbers[0]}"]:not(.shy)`;
  if (numbers.length === 1) for (const arrow of run.panels.querySelectorAll(arrows)) arrow.classList.add("pointed");
}

const stopName = (index, count) => (index === 0 ? "DLSP starts" : index === count - 1 ? "DLSP ends" : "passes");

// Until the reader points at something else, the stack shows the latest walk.
function pointAtLastWalk(run) {
  const walk = [...run.panels.querySelectorAll(".walk")].pop();
  if (walk && byId("machine").checked) pointAtRecords(run, walk.dataset.records.split(" "));
}

// Where the runs part, each shows the variable that the name means in it.
function markParting(run) {
  const record = run.find(`[data-record="${run.holder?.number}"]`);
  const slot = run.holder?.variables.find(({ variable }) => variable === parting.variable)?.slot;
  record?.classList.add("parts");
  record?.querySelector(`[data-slot="${slot}"]`)?.classList.add("parts");
}

// A run that has ended stays at its end while the other goes on.
function draw(now) {
  drawSource(now);
  for (const run of runs) {
    const at = Math.min(now, run.last);
    for (const drawPanel of [drawDisplay, drawMemory, drawEvents, drawOutput, drawCode]) drawPanel(run, at);
    if (now === parting?.moment) markParting(run);
  }
}
