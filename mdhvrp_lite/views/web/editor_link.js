// The line to editor/board.py. Requests go in order, and wait here until each has its answer.

const PATIENCE = 2000;

export class Link {
  waiting = [];
  silent = false;
  #timer = 0;

  // `onChange(answered)` is called whenever there is something new to show.
  constructor(model, onChange) {
    Object.assign(this, { model, onChange, answer: model.get("answer") });
    model.on("change:answer", this.#receive);
  }

  // Only Python knows where an undo leads, so nothing else can be asked until it has said.
  get blind() {
    return this.waiting.some((request) => ["undo", "redo"].includes(request.do));
  }

  // The last answer, with the waiting requests already made by `foresee(shown, request)`.
  expected(foresee) {
    const valid = this.waiting.filter((request) => request.era === this.answer.era);
    return valid.reduce(foresee, structuredClone(this.answer));
  }

  send(request) {
    // One editor may be shown twice, so a count would not tell whose request was answered.
    const ticket = crypto.getRandomValues(new Uint32Array(2)).join();
    this.waiting.push({ ...request, ticket, era: this.answer.era });
    if (this.waiting.length === 1) this.#watch();
    try {
      this.model.send(this.waiting.at(-1));
    } catch {
      this.silent = true; // the kernel has gone
    }
    this.onChange(false);
  }

  close() {
    clearTimeout(this.#timer);
    this.model.off("change:answer", this.#receive);
  }

  #receive = () => {
    this.answer = this.model.get("answer");
    const done = this.waiting.findIndex((request) => request.ticket === this.answer.ticket);
    this.waiting.splice(0, done + 1);
    this.#watch();
    this.onChange(true);
  };

  #watch() {
    clearTimeout(this.#timer);
    this.silent = false;
    if (!this.waiting.length) return;
    this.#timer = setTimeout(() => {
      this.silent = true;
      this.onChange(false);
    }, PATIENCE);
  }
}
