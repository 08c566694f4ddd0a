import { useSyncExternalStore } from 'react';

/** A value that lives outside React, and that components can watch. */
export function createStore<Value>(initial: Value) {
  let value = initial;
  const listeners = new Set<() => void>();
  const get = () => value;
  const subscribe = (listener: () => void) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  };
  const set = (next: Value) => {
    if (Object.is(value, next)) return;
    value = next;
    listeners.forEach((listener) => listener());
  };
  return { get, set, subscribe };
}

export function useStore<Value>(store: ReturnType<typeof createStore<Value>>): Value {
  return useSyncExternalStore(store.subscribe, store.get);
}
