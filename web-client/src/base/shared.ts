import { useEffect, useState } from "preact/hooks";

/** A value that several views share and that outlives them. */
export class Shared<Value> {
  private readonly listeners = new Set<(value: Value) => void>();

  constructor(public value: Value) {}

  set(value: Value): void {
    this.value = value;
    for (const listener of this.listeners) listener(value);
  }

  listen(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    listener(this.value);
    return () => this.listeners.delete(listener);
  }
}

export function useShared<Value>(shared: Shared<Value>): Value {
  const [, rerender] = useState<Value>(shared.value);
  useEffect(() => shared.listen(rerender), [shared]);
  return shared.value;
}
