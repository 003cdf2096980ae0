// The source panel, and what all panels use. A user's text only ever becomes a text node.

const byId = (id) => document.getElementById(id);
const counted = (number) => number.toLocaleString("en");
const files = [...document.querySelectorAll(".file")];
const rowAt = ([file, line]) => files[file].children[line - 1];
const lineAt = ([file, line]) => `line ${line}${file ? ` of ${files[file].dataset.file}` : ""}`;

function element(tag, classes, ...children) {
  const made = document.createElement(tag);
  made.className = classes;
  made.append(...children.filter(Boolean));
  return made;
}

function unmark(name, within = document) {
  for (const each of within.querySelectorAll(`.${name}`)) each.classList.remove(name);
}

// Scrolls only the panel, since on a phone the page itself must stay where the reader has put it.
function reveal(row) {
  const panel = row.closest(".body");
  const { y, height } = row.getBoundingClientRect();
  const top = y - panel.getBoundingClientRect().y, spare = panel.clientHeight - height;
  if (top < 0 || top > spare - 16) panel.scrollTop += top - Math.max(0, height < 30 ? spare / 2 : spare - 16);
}

function showFile(number) {
  files.forEach((file, each) => { file.hidden = each !== number; });
  byId("file").value = number;
}

// Where two runs are on different lines, each line says whose it is.
function drawSource(now) {
  for (const name of ["current", "previous", "waiting"]) unmark(name, byId("source"));
  CSS.highlights?.clear();
  const places = runs.map((run) => run.moments[Math.min(now, run.last)].place);
  const apart = new Set(places.map((place) => place && rowAt(place))).size > 1;
  runs.forEach((run, index) => {
    const at = Math.min(now, run.last), before = run.moments[at - 1]?.place;
    for (const record of stackFrom(run.moments[at].top, at).slice(0, -1)) {
      const place = latestStep(record, at)?.place;
      if (place) rowAt(place).classList.add("waiting");
    }
    if (before) rowAt(before).classList.add("previous");
    if (!places[index]) return;
    rowAt(places[index]).classList.add("current");
    rowAt(places[index]).dataset.scope = apart ? run.scope : "";
  });
  const [place] = places.filter(Boolean), panel = byId("source");
  if (!place) return;
  showFile(place[0]);
  reveal(rowAt(place));
  CSS.highlights?.set("statement", new Highlight(...places.filter(Boolean).map(rangeAt)));
  const parts = now === parting?.moment && parting.place;
  if (parts) CSS.highlights?.set("parting", new Highlight(rangeAt(parts)));
  panel.scrollLeft = 0;
  const indent = rangeAt(parts || place).getBoundingClientRect().left - panel.getBoundingClientRect().left;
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
