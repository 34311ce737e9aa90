// A socket that keeps itself open. On a phone a dead connection looks like a quiet one, so silence counts as loss.
import { language } from "./i18n.js";

const HEARTBEAT_MS = 15_000;
const ANSWER_MS = 15_000;
const ANSWER_ON_RETURN_MS = 3_000;
const RETRY_MS = { first: 1_000, most: 15_000 };

export class Link {
  constructor(listeners) {
    Object.assign(this, listeners, { socket: null, retryMs: RETRY_MS.first, beatAt: Date.now() });
    setInterval(() => this.beat(), HEARTBEAT_MS);
  }

  get isOpen() {
    return this.socket?.readyState === WebSocket.OPEN;
  }

  connect() {
    this.stop();
    this.onConnect();
    const socket = new WebSocket(`${location.origin.replace("http", "ws")}/ws/driver/?language=${language}`);
    socket.onmessage = (event) => {
      const message = JSON.parse(event.data);
      this.stopWaiting();
      // A server that greets us and then fails at every report is not yet well.
      if (message.type !== "day") this.retryMs = RETRY_MS.first;
      this.onMessage(message);
    };
    socket.onclose = () => this.lose();
    this.socket = socket;
    this.expectAnswer(ANSWER_MS);
  }

  // Sends a message that has no answer.
  tell(message) {
    if (this.isOpen) this.socket.send(JSON.stringify({ ...message, sent_at: Date.now() }));
  }

  ask(message, withinMs = ANSWER_MS) {
    if (!this.isOpen) return;
    this.tell(message);
    this.expectAnswer(withinMs);
  }

  // The page is back in front, or the network has changed. Either may have killed the socket unnoticed.
  catchUp() {
    this.retryMs = RETRY_MS.first;
    this.stopWaiting();
    if (this.isOpen) this.ask({ type: "sync" }, ANSWER_ON_RETURN_MS);
    else this.connect();
  }

  beat() {
    // The server dates positions by this socket's clock, so a clock that was put back needs a new socket.
    const wasPutBack = Date.now() < this.beatAt;
    this.beatAt = Date.now();
    if (wasPutBack && this.isOpen) this.lose();
    else this.ask({ type: "ping" });
  }

  expectAnswer(withinMs) {
    this.deadline ??= setTimeout(() => this.lose(), withinMs);
  }

  stopWaiting() {
    clearTimeout(this.deadline);
    this.deadline = null;
  }

  lose() {
    this.stop();
    // At random, so that a whole fleet does not come back in the same second.
    this.retry = setTimeout(() => this.connect(), this.retryMs * Math.random());
    this.retryMs = Math.min(this.retryMs * 2, RETRY_MS.most);
    this.onLoss();
  }

  stop() {
    this.stopWaiting();
    clearTimeout(this.retry);
    if (!this.socket) return;
    this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = null;
  }
}
