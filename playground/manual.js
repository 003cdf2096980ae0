// The README and docs/ as pages of the site. A whole program in them gets a link that opens it in the playground.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, posix } from "node:path";
import { Marked } from "marked";
import { linkTo } from "./web/link.js";
import { coloured, evidentSuffix } from "./web/tokens.js";

const escaped = (text) => text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
const pageName = (path) => (path === "README.md" ? "index.html" : `${basename(path, ".md")}.html`);

export async function writeManual(tables, folder) {
  cpSync("../docs/pictures", `${folder}/pictures`, { recursive: true });
  const pages = ["README.md", ...readdirSync("../docs").filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];
  for (const page of pages) {
    const text = readFileSync(`../${page}`, "utf-8");
    const body = await markdownFor(page, pages, tables).parse(text);
    writeFileSync(`${folder}/${pageName(page)}`, framed(text.match(/^# (.*)/m)[1].replaceAll("`", ""), body));
  }
}

function markdownFor(page, pages, { samples, words }) {
  // Null for a file of the repository that the site does not have.
  function address(href) {
    if (/^(#|\w+:)/.test(href)) return href;
    const [, file, anchor] = href.match(/^([^#]*)(.*)$/);
    const path = posix.join(posix.dirname(page), file), sample = posix.relative("samples", path);
    if (pages.includes(path)) return pageName(path) + anchor;
    if (path.startsWith("docs/pictures/")) return posix.relative("docs", path);
    return Object.hasOwn(samples, sample) ? `../index.html#sample=${sample}` : null;
  }

  async function opening(text) {
    const sample = Object.keys(samples).find((path) => samples[path].text.trim() === text.trim());
    if (sample) return `#sample=${sample}`;
    return evidentSuffix(text) && linkTo({ name: `program${evidentSuffix(text)}`, text: `${text}\n` });
  }

  return new Marked({
    async: true,
    async walkTokens(token) {
      if (token.type === "link" || token.type === "image") token.href = address(token.href);
      if (token.type === "code" && !token.lang && evidentSuffix(token.text)) token.lang = "loglan";
      if (token.type === "code" && token.lang === "loglan") token.opening = await opening(token.text);
    },
    renderer: {
      link({ href, tokens }) {
        return href ? false : this.parser.parseInline(tokens);
      },
      // Or else a line could end between the dashes of an option.
      codespan: ({ text }) => text.length <= 16 && `<code class="short">${escaped(text)}</code>`,
      // A phone shows a picture small, so a tap opens it alone.
      image: ({ href, text }) => `<a href="${escaped(href)}"><img src="${escaped(href)}" alt="${escaped(text)}"></a>`,
      heading({ depth, text, tokens }) {
        const id = text.replace(/[^\p{L}\p{N}_ -]/gu, "").toLowerCase().replaceAll(" ", "-");
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      code({ lang, text, opening }) {
        if (lang !== "loglan") return `<pre tabindex="0"><code>${escaped(text)}</code></pre>\n`;
        const suffix = evidentSuffix(text) ?? ".log";
        const spans = coloured(text, suffix, words).map(([part, kind]) =>
          kind ? `<span class="tok-${kind}">${escaped(part)}</span>` : escaped(part));
        const link = opening ? `<p class="open"><a href="../index.html${opening}">Open in the playground</a></p>\n` : "";
        return `<pre tabindex="0"><code>${spans.join("")}</code></pre>\n${link}`;
      },
    },
  });
}

const framed = (title, body) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'self'; img-src 'self' data:">
<title>${escaped(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="../manual.css">
<nav><a href="../index.html">Playground</a> <a href="tutorial.html">Tutorial</a> <a href="index.html">Manual</a></nav>
<main>
${body}</main>
</html>
`;
