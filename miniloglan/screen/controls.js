// A browser's keys and clicks, as lines of a script of events. Each gives null for what is not the program's.

const KEYS = {
  Backspace: 8, Tab: 9, Enter: 13, Escape: 27, " ": 32, Delete: 127, Insert: -20, Home: -21, End: -22, PageUp: -23,
  PageDown: -24, ArrowLeft: -25, ArrowRight: -26, ArrowUp: -27, ArrowDown: -28,
};
for (let number = 1; number <= 10; number++) KEYS[`F${number}`] = -9 - number;

export function keyLine(event) {
  const isShortcut = event.metaKey || (event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph");
  const code = KEYS[event.key];
  if (isShortcut || !(code || [...event.key].length === 1)) return null;
  return code ? `key ${code}` : `type ${event.key}`;
}

export function clickLine(event, canvas) {
  const box = canvas.getBoundingClientRect(), button = ["left", "middle", "right"][event.button];
  const x = Math.floor((event.clientX - box.left) * canvas.width / box.width);
  const y = Math.floor((event.clientY - box.top) * canvas.height / box.height);
  return button ? `click ${x} ${y} ${button}` : null;
}
