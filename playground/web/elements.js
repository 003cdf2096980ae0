// Whatever comes from a program goes into the page as text, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// The compiler's text. Each place in the program is a button, which main.js follows.
export function report(text, name, className = "") {
  const parts = text.trimEnd().split(new RegExp(`(?<![\\w/])(${name.replaceAll(".", "\\.")}:\\d+:\\d+)`));
  const place = (part) => element("button", { className: "place", title: "Go there" }, part);
  return element("pre", { className: `report ${className}` }, ...parts.map((part, at) => (at % 2 ? place(part) : part)));
}

export const note = (text) => element("p", { className: "note" }, text);
