// What is wrong with a picture or a page as the browser has laid it out.
({
  // Each text of an SVG that leaves the picture, its box or the legend's frame, or runs into another text.
  clipped(svg) {
    document.body.innerHTML = svg;
    const box = (node) => node.getBoundingClientRect(), whole = box(document.querySelector("svg"));
    const texts = [...document.querySelectorAll("text")].map((node) => ({ node, place: box(node) }));
    const legend = document.querySelector('.graph > [stroke="#bbbbbb"]');
    const isWrong = ({ node, place }) => {
      const frame = node.closest(".node:not(.words)")?.querySelector("path, polygon, ellipse");
      const isEntry = legend && node.parentNode === legend.parentNode && place.top > box(legend).top;
      const middle = (place.top + place.bottom) / 2;
      return [whole, frame && box(frame), isEntry && box(legend)].some((around) => (
        around && (place.left < around.left - 0.5 || place.right > around.right + 0.5)
      )) || texts.some(({ node: other, place: { left, right, top, bottom } }) => (
        other !== node && top < middle && middle < bottom && left < place.right - 1 && place.left < right - 1
      ));
    };
    return texts.filter(isWrong).map(({ node }) => node.textContent);
  },

  // Each arrow of the stepping page that misses its card, or runs through one.
  astray() {
    const found = [];
    for (const arrow of document.querySelectorAll(".arrow:not(.shy)")) {
      const world = arrow.closest(".world"), origin = world.getBoundingClientRect(), shaft = arrow.firstChild;
      const depth = ({ x, y }, { left, right, top, bottom }) => Math.min(
        x + origin.x - left, right - x - origin.x, y + origin.y - top, bottom - y - origin.y,
      );
      const cards = new Map([...world.querySelectorAll(".record")].map((each) => [each.dataset.record, each.getBoundingClientRect()]));
      const { tail, head } = arrow.dataset, length = shaft.getTotalLength();
      if (Math.abs(depth(arrow.lastChild.points[0], cards.get(head))) > 1) found.push(`${tail} misses ${head}`);
      for (let along = 12; along < length; along += 16) {
        const point = shaft.getPointAtLength(along);
        for (const [number, card] of cards) if (depth(point, card) > 2) found.push(`${tail} to ${head} crosses ${number}`);
      }
    }
    return [...new Set(found)];
  },
})
