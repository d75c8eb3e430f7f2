/** Shows how a run is going: a bar on a terminal, and lines in a log. */
import { brief } from '../params/wording.js';
import type { Progress } from '../run/processes/supervise.js';

export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

export interface ProgressDisplay {
  readonly show: (progress: Progress) => void;
  /** Prints a line that stays on the screen. */
  readonly print: (line: string) => void;
  /** Leaves the cursor on a new line. */
  readonly finish: () => void;
}

export const rateText = (pointStepsPerSecond: number): string =>
  `${(pointStepsPerSecond / 1e6).toFixed(2)}M point-steps/s`;
export const timeText = (time: number): string => `t = ${brief(time)}`;

/** As in 1:05:09. */
function clockText(seconds: number): string {
  const whole = Math.round(seconds);
  const hours = Math.floor(whole / 3600);
  const rest = [Math.floor(whole / 60) % 60, whole % 60];
  return [hours, ...rest.map((part) => `${part}`.padStart(2, '0'))].join(':');
}

function statusText({ steps, totalSteps, time, pointStepsPerSecond, secondsLeft }: Progress): string {
  const position = `step ${`${steps}`.padStart(`${totalSteps}`.length)}/${totalSteps}  ${timeText(time).padEnd(12)}`;
  return secondsLeft === undefined
    ? position.trimEnd()
    : `${position}  ${rateText(pointStepsPerSecond)}  ETA ${clockText(secondsLeft)}`;
}

function bar(screen: Screen): ProgressDisplay {
  let isDrawn = false;
  return {
    show(progress) {
      const columns = (screen.columns || 80) - 1;
      const width = Math.max(0, Math.min(30, columns - 68));
      const filled = Math.round(width * (progress.totalSteps === 0 ? 1 : progress.steps / progress.totalSteps));
      const track = width > 0 ? `[${'#'.repeat(filled).padEnd(width, '-')}] ` : '';
      screen.write(`\r${(track + statusText(progress)).slice(0, columns)}\x1b[K`);
      isDrawn = true;
    },
    print(line) {
      screen.write(`${isDrawn ? '\r\x1b[K' : ''}${line}\n`);
      isDrawn = false;
    },
    finish() {
      if (isDrawn) screen.write('\n');
      isDrawn = false;
    },
  };
}

/** Open MPI and `srun --unbuffered` give a process a terminal even if their own output goes to a log. */
export function isTerminal({ isTTY = false, columns }: Screen, env = process.env): boolean {
  // The terminal of `srun --pty` is a real one. It can be told by having a width.
  const isRelayed = env.OMPI_COMM_WORLD_SIZE !== undefined || (env.SLURM_STEP_ID !== undefined && !columns);
  return isTTY && !isRelayed;
}

export function progressDisplay(screen: Screen, stepsBetweenLines: number): ProgressDisplay {
  if (isTerminal(screen)) return bar(screen);
  // A long step is reported many times.
  let lastShown: number | undefined;
  return {
    show(progress) {
      if (progress.steps % stepsBetweenLines !== 0 || progress.steps === lastShown) return;
      screen.write(`${statusText(progress)}\n`);
      lastShown = progress.steps;
    },
    print: (line) => screen.write(`${line}\n`),
    finish: () => undefined,
  };
}
