import type { Observatory, Observer } from './observer.js';
export class HorizonRecorder implements Observer {
  constructor(a: Observatory, b: unknown, c: unknown) {
    void [a, b, c];
  }
  observe(): void {}
}
