// Runs miniloglan under Pyodide, and Graphviz. python.js is the page's end, and glue/ is Python's.

import { wheel } from "tables";

const SIGINT = 2, TICK_MILLISECONDS = 50;
const canListen = "Suspending" in WebAssembly;
let inbox = [], wake = () => {}, viz;

const host = {
  can_listen: canListen,
  send: (message) => postMessage(JSON.parse(message)),
  send_picture(pixels) {
    const picture = pixels.toJs();
    postMessage({ picture }, [picture.buffer]);
  },
  // Even with no time to wait it lets the worker take its messages.
  async next_messages(seconds) {
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, inbox.length ? 0 : 1000 * seconds);
      wake = () => resolve(clearTimeout(timer));
    });
    return JSON.stringify(inbox.splice(0));
  },
};

// Python looks into this "buffer" for a signal every few instructions. A true one could only be shared with the
// page under special headers, so this one is a clock.
let nextTick = 0;
const clock = {
  get 0() {
    if (Date.now() < nextTick) return 0;
    nextTick = Date.now() + TICK_MILLISECONDS;
    return SIGINT;
  },
  set 0(_) {},
};

async function fetched(name) {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} is missing from the site`);
  return response.arrayBuffer();
}

async function start() {
  const { loadPyodide } = await import("./pyodide/pyodide.mjs");
  const [pyodide, ...archives] = await Promise.all([loadPyodide(), fetched(wheel), fetched("python.zip")]);
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  for (const archive of archives) pyodide.unpackArchive(archive, "zip", { extractDir });
  const service = pyodide.pyimport("playground.glue.service");
  service.start("/lib");
  pyodide.setInterruptBuffer(clock);
  postMessage({ ready: true, canListen });
  return service;
}

async function answerTo(request) {
  const service = await started, text = JSON.stringify(request);
  if (request.job === "check") return JSON.parse(service.check(text));
  const answer = JSON.parse(await (canListen ? service.work.callPromising(text, host) : service.work(text, host)));
  if (answer.dot) {
    viz ??= await (await import("@viz-js/viz")).instance();
    answer.svg = viz.renderString(answer.dot, { format: "svg" });
  }
  return answer;
}

const fail = (error) => postMessage({ failure: String(error?.message ?? error) });
const started = start();
started.catch(fail);
// An overflow of the stack after a suspension comes only this way.
onunhandledrejection = ({ reason }) => fail(reason);

onmessage = ({ data }) => {
  if (!data.request) {
    inbox.push(data);
    return wake();
  }
  if (data.request.job !== "check") inbox = [];
  answerTo(data.request).then((answer) => postMessage({ id: data.id, answer }), fail);
};
