// The page's end of the worker. One job runs at a time, and checks go between its ticks.

// A job that has not heeded Stop by then loses its worker.
const PATIENCE_MILLISECONDS = 2000;

export class Python {
  #worker = null;
  #waiting = new Map();
  #count = 0;
  #job = null;
  isReady = false;
  canListen = false;

  constructor(onChange) {
    this.onChange = onChange;
    this.#start();
  }

  // The diagnostics, or null if the worker was lost.
  async check(program) {
    const answer = await this.#ask({ ...program, job: "check" });
    return Array.isArray(answer) ? answer : null;
  }

  // `onMessage` takes what the job sends before its answer.
  async work(request, onMessage) {
    const job = (this.#job = { onMessage });
    const answer = await this.#ask(request);
    clearTimeout(job.deadline);
    this.#job = null;
    return answer;
  }

  tell(message) {
    if (this.#job) this.#worker.postMessage(message);
  }

  stop() {
    if (!this.#job) return;
    this.tell({ stop: true });
    this.#job.deadline ??= setTimeout(() => {
      this.#drop({ stopped: "Stopped." });
      this.#start();
    }, this.isReady && !this.canListen ? 0 : PATIENCE_MILLISECONDS);
  }

  #ask(request) {
    if (!this.#worker) this.#start();
    this.#worker.postMessage({ id: ++this.#count, request });
    return new Promise((resolve) => this.#waiting.set(this.#count, resolve));
  }

  #start() {
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onmessage = ({ data }) => this.#take(data);
    this.#worker.onerror = ({ message }) => this.#take({ failure: message ?? "its script does not load" });
    this.failure = "";
  }

  #take(message) {
    if (message.ready) {
      this.isReady = true;
      this.canListen = message.canListen;
      this.onChange();
    } else if (message.failure) {
      this.failure = explained(message.failure, this.isReady);
      this.#drop({ refusal: `error: ${this.failure}` });
    } else if (message.id) {
      this.#waiting.get(message.id)(message.answer);
      this.#waiting.delete(message.id);
    } else {
      this.#job?.onMessage(message);
    }
  }

  // The next request starts another.
  #drop(answer) {
    this.#worker.terminate();
    this.#worker = this.#worker.onmessage = this.#worker.onerror = null;
    this.isReady = false;
    for (const resolve of this.#waiting.values()) resolve(answer);
    this.#waiting.clear();
    this.onChange();
  }
}

function explained(failure, hadStarted) {
  if (/call stack|recursion/i.test(failure)) return "this nests too deeply for a browser; the command `loglan` can take it";
  return `the compiler ${hadStarted ? "has failed" : "does not start"}: ${failure.trim().split("\n").at(-1)}`;
}
