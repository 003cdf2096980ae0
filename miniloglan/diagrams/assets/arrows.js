// Arrows run in the gaps between the heap's rows and columns, and left of the stack, so none crosses a card.

const LANE = 5, LANES = 5, CORNER = 6, HEAD = 7, TITLE_MIDDLE = 11;
// A static link leaves its card below the title, at which others arrive.
const LINK_DROP = 14;

function drawArrows(scene) {
  const svg = scene.run.find("svg"), origin = svg.getBoundingClientRect();
  const box = (node) => {
    const { left, right, top, bottom } = node.getBoundingClientRect();
    const { x, y } = origin;
    return { left: left - x, right: right - x, top: top - y, bottom: bottom - y, middle: (top + bottom) / 2 - y };
  };
  const rights = new Map([[-1, box(scene.run.find(".stack")).right]]);
  for (const { column, cell } of scene.places.values()) rights.set(column, box(cell).right);
  const laneOf = laneKeeper();
  const length = ({ from, head }) => Math.abs(box(from).top - box(scene.cards.get(head)).top);
  const arrows = scene.arrows.filter(({ head }) => scene.cards.has(head))
    .map((arrow) => ({ ...arrow, length: length(arrow) }))
    .sort((one, other) => one.length - other.length);
  const drawn = arrows.map((arrow) => {
    // Most objects have one and the same record around them, so that link shows only when it is pointed at.
    const isShy = arrow.kind === "link" && scene.places.has(arrow.tail) && !scene.places.has(arrow.head);
    const made = shaped(routeOf({ scene, box, rights }, arrow, isShy ? () => 0 : laneOf));
    made.classList.add("arrow", arrow.kind, ...(arrow.isLit ? ["lit"] : []), ...(isShy ? ["shy"] : []));
    Object.assign(made.dataset, { tail: arrow.tail.number, head: arrow.head.number });
    if (arrow.kind !== "link") arrow.from.classList.add("drawn");
    if (arrow.isLit) scene.cards.get(arrow.head).classList.add("reached");
    return made;
  });
  svg.replaceChildren(...drawn);
  svg.append(...svg.querySelectorAll(".lit"));
}

// Gives the first lane of a gap that is free along a stretch. Arrows with one goal share a lane.
function laneKeeper() {
  const taken = [];
  return (gap, goal, ...ends) => {
    const low = Math.min(...ends) - 2, high = Math.max(...ends) + 2;
    const others = taken.filter((each) => each.gap === gap && each.goal !== goal && each.low < high && low < each.high);
    let lane = 0;
    while (others.some((each) => each.lane === lane)) lane++;
    taken.push({ gap, goal, low, high, lane });
    return lane % LANES;
  };
}

// The corners of an arrow, or for one to a neighbouring column the ends of a curve.
function routeOf({ scene, box, rights }, { tail, from, head, kind }, laneOf) {
  const [source, target] = [tail, head].map((thing) => scene.places.get(thing) ?? { column: -1 });
  const start = box(scene.cards.get(tail)), end = box(scene.cards.get(head)), isLink = kind === "link";
  const y = Math.min(box(from).middle + (isLink ? LINK_DROP : 0), start.bottom - 4), endY = end.top + TITLE_MIDDLE - (isLink && target.cell ? 6 : 0);
  const goal = `${head.number} ${isLink}`, first = [start.right - (isLink ? 0 : 8), y];
  if (isLink && source.column < 0 && target.column < 0) {
    const x = start.left - 13 - LANE * laneOf("links", goal, y, endY);
    return { points: [[start.left, y], [x, y], [x, endY], [end.left, endY]] };
  }
  if (target.column === source.column + 1) {
    return { points: [first, [rights.get(source.column), y], [end.left, endY]], isCurve: true };
  }
  if (target.column === source.column - 1 && target.row === source.row && !isLink) {
    from.classList.add("backward");
    const arrival = [end.right, Math.max(endY, Math.min(y, end.bottom - 6))];
    return { points: [[start.left + 1, y], [start.left - 4, y], arrival], isCurve: true };
  }
  const beside = (column, ...ends) => rights.get(column) + 13 + LANE * laneOf(`column ${column}`, goal, ...ends);
  if (target.column === source.column) {
    const x = beside(source.column, y, endY);
    return { points: [first, [x, y], [x, endY], [end.right, endY]] };
  }
  const { cell, row } = target.cell ? target : source, rowTop = box(cell).top, x = beside(source.column, y, rowTop);
  const farX = target.isFirst ? end.left + (isLink ? 30 : 16) : beside(target.column, rowTop, endY);
  const rowY = rowTop - 11 - 3 * (laneOf(`row ${row}`, goal, x, farX) % 4);
  const arrival = target.isFirst ? [[farX, end.top]] : [[farX, endY], [end.right, endY]];
  return { points: [first, [x, y], [x, rowY], [farX, rowY], ...arrival] };
}

function shaped({ points, isCurve }) {
  const toward = ([x, y], [farX, farY], distance) => {
    const share = Math.min(0.5, distance / (Math.hypot(farX - x, farY - y) || 1));
    return [x + (farX - x) * share, y + (farY - y) * share];
  };
  const tip = points.at(-1), before = isCurve ? [points[1][0], tip[1]] : points.at(-2);
  const [dx, dy] = [0, 1].map((axis) => Math.sign(tip[axis] - before[axis]));
  const neck = [tip[0] - dx * HEAD, tip[1] - dy * HEAD], middle = (points[1][0] + neck[0]) / 2;
  const corners = points.slice(1, -1).map((corner, index) => (
    `L${toward(corner, points[index], CORNER)} Q${corner} ${toward(corner, points[index + 2], CORNER)}`
  ));
  const way = isCurve ? `L${points[1]} C${middle},${points[1][1]} ${middle},${tip[1]} ${neck}` : `${corners.join(" ")} L${neck}`;
  const wing = (side) => [neck[0] + side * dy * 3.5, neck[1] + side * dx * 3.5];
  const made = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const group = made("g"), shaft = made("path"), point = made("polygon");
  shaft.setAttribute("d", `M${points[0]} ${way}`);
  point.setAttribute("points", `${tip} ${wing(1)} ${wing(-1)}`);
  group.append(shaft, point);
  return group;
}
