/** Plays, steps and scrubs through the frames. */
import { timeLabel } from '../times.js';
import { bar, element, group } from './controls.js';
import type { Controls } from './controls.js';

export const playerKeys = 'Space plays, ← → step, Home and End jump. ';

export function player(controls: Controls, times: readonly number[], view: { frame: number }): HTMLElement {
  if (times.length < 2) return bar();
  const last = times.length - 1;
  let timer: number | undefined;
  let rate = 10;

  const pause = (): void => {
    clearTimeout(timer);
    timer = undefined;
  };
  const goTo = (frame: number): void => {
    pause();
    view.frame = Math.max(0, Math.min(last, frame));
  };
  const schedule = (): void => {
    timer = setTimeout(
      controls.acting(() => {
        goTo(view.frame + 1);
        if (view.frame < last) schedule();
      }),
      1000 / rate,
    );
  };
  const play = controls.button('Play', ' ', () => {
    if (timer !== undefined) return pause();
    if (view.frame === last) view.frame = 0;
    schedule();
  });
  play.style.minWidth = '5em';

  const scrub = element('input', { type: 'range', className: 'scrub', min: '0', max: `${last}`, ariaLabel: 'Time' });
  scrub.oninput = controls.acting(() => goTo(scrub.valueAsNumber));
  const position = element('span', { id: 'position' });
  position.style.minWidth = '14em';
  controls.follow(() => {
    play.textContent = timer === undefined ? 'Play' : 'Pause';
    scrub.value = `${view.frame}`;
    position.textContent = `t = ${timeLabel(times, view.frame)}, frame ${view.frame + 1} of ${times.length}`;
  });
  const buttons = group(
    controls.button('First', 'Home', () => goTo(0)),
    controls.button('Back', 'ArrowLeft', () => goTo(view.frame - 1)),
    play,
    controls.button('Next', 'ArrowRight', () => goTo(view.frame + 1)),
    controls.button('Last', 'End', () => goTo(last)),
  );
  const speed = controls.choice(
    'Frames a second',
    ['2', '5', '10', '30'],
    `${rate}`,
    (option) => (rate = Number(option)),
  );
  return bar(buttons, scrub, position, group(speed, 'frames a second'));
}
