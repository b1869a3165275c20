import type { ServerMessage } from "./messages";

export interface Subscriber {
  /** Called on every connection, the first and those after a drop. */
  open?(): void;
  close?(): void;
  message?(message: ServerMessage): void;
}

const LONGEST_RETRY_MS = 2000;

export function socketUrl(): string {
  return new URL("ws", location.href).href.replace(/^http/, "ws");
}

/** A WebSocket to the server that reconnects by itself. */
export class Socket {
  private readonly subscribers = new Set<Subscriber>();
  private socket: WebSocket | undefined;
  private retryMs = 0;
  private stopped = false;

  constructor() {
    this.connect();
  }

  get online(): boolean {
    return this.socket?.readyState === WebSocket.OPEN;
  }

  /** Returns the function that ends the subscription. */
  subscribe(subscriber: Subscriber): () => void {
    this.subscribers.add(subscriber);
    if (this.online) subscriber.open?.();
    return () => this.subscribers.delete(subscriber);
  }

  send(message: { type: string } & Record<string, unknown>): void {
    if (this.online) this.socket?.send(JSON.stringify(message));
  }

  stop(): void {
    this.stopped = true;
    this.socket?.close();
  }

  private connect(): void {
    if (this.stopped) return;
    this.socket = new WebSocket(socketUrl());
    this.socket.onopen = () => {
      this.retryMs = 0;
      for (const subscriber of [...this.subscribers]) subscriber.open?.();
    };
    this.socket.onmessage = (event: MessageEvent<string>) => {
      const message = JSON.parse(event.data) as ServerMessage;
      for (const subscriber of [...this.subscribers]) subscriber.message?.(message);
    };
    this.socket.onclose = () => {
      if (this.stopped) return;
      for (const subscriber of [...this.subscribers]) subscriber.close?.();
      this.retryMs = Math.min(LONGEST_RETRY_MS, 2 * this.retryMs + 250);
      setTimeout(() => this.connect(), this.retryMs);
    };
  }
}

/** The connection that every view watches through. */
export const spectatorSocket = new Socket();
