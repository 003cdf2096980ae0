// Whatever comes from a program goes into the page as text, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// The compiler's text. Each place in the program is a button, which main.js follows.
export function report(text, name, className = "") {
  const places = new RegExp(`(?<![\\w/])(${name.replaceAll(".", "\\.")}:\\d+:\\d+)`);
  const place = (part) => element("button", { className: "place", title: "Go there" }, part);
  const lines = text.trimEnd().split(/(?<=\n)/).map((line) => {
    const parts = line.split(places).map((part, at) => (at % 2 ? place(part) : part));
    return element("span", { className: /^[ \d]+\|/.test(line) ? "excerpt" : "" }, ...parts);
  });
  return element("pre", { className: `report ${className}` }, ...lines);
}

export const note = (text) => element("p", { className: "note" }, text);
