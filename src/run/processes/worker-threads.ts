/** Starts the threads that run worker.ts. This imports little, so that the first can start before the rest has loaded. */
import { startThreadEarly, ThreadPool } from '../../parallel/thread-pool.js';

const entry = new URL('./worker.js', import.meta.url);

export const startFirstWorker = (): void => startThreadEarly(entry);

export const workerPool = (size: number): ThreadPool => new ThreadPool(entry, size);
