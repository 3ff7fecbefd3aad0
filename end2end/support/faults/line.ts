import { once } from "node:events";
import { type AddressInfo, type Socket, connect, createServer } from "node:net";

/**
 * The way to a server on loopback, which can be cut or fall silent. It keeps its own port meanwhile, which a
 * stopped server could lose to another program.
 */
export class Line {
  /** The connections that it has turned away, or left unanswered. */
  refused = 0;
  private state: "whole" | "cut" | "silent" = "whole";
  private readonly callers = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (caller) => this.answer(caller));

  private constructor(private target: number) {}

  static async to(port: number): Promise<Line> {
    const line = new Line(port);
    await once(line.server.listen(0, "127.0.0.1"), "listening");
    return line;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  cut(): void {
    this.become("cut");
  }

  /** It takes connections, and passes nothing on. */
  silence(): void {
    this.become("silent");
  }

  /** It may now lead to another port. */
  mend(target = this.target): void {
    this.target = target;
    this.become("whole");
  }

  private become(state: Line["state"]): void {
    this.state = state;
    for (const caller of this.callers) caller.destroy();
  }

  async stop(): Promise<void> {
    this.cut();
    await once(this.server.close(), "close");
  }

  private answer(caller: Socket): void {
    this.callers.add(caller);
    caller.on("close", () => this.callers.delete(caller));
    if (this.state !== "whole") {
      this.refused += 1;
      caller.on("error", () => caller.destroy()).resume();
      if (this.state === "cut") caller.destroy();
      return;
    }
    const called = connect({ host: "127.0.0.1", port: this.target, noDelay: true });
    caller.pipe(called).pipe(caller);
    called.on("error", () => caller.destroy());
    caller.on("error", () => called.destroy());
    caller.on("close", () => called.destroy());
  }
}
