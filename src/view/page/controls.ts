/** Buttons, switches and fields, each with its key. Text is only ever set as text. */
import { unpacked } from '../packing.js';
import type { Range } from '../svg.js';

export const pageData = (): unknown => unpacked(document.getElementById('data')!.textContent);

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const bar = (...children: Node[]): HTMLElement => element('div', { className: 'bar' }, ...children);
export const group = (...children: (Node | string)[]): HTMLElement =>
  element('span', { className: 'group' }, ...children);

export class Controls {
  readonly #keys = new Map<string, () => void>();
  readonly #updates: (() => void)[] = [];

  constructor(private readonly draw: () => void) {
    addEventListener('resize', () => this.refresh());
    addEventListener('keydown', (event) => {
      const { target, key } = event;
      const isTyping =
        target instanceof HTMLSelectElement || (target instanceof HTMLInputElement && target.type === 'text');
      // Space works a control that was reached by Tab.
      const isPressing = key === ' ' && target instanceof HTMLElement && target.matches('button, [type=checkbox]');
      const action = this.#keys.get(key);
      if (!action || isTyping || isPressing || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
      this.refresh();
    });
    // After a click with the mouse, Space should still play.
    addEventListener('click', ({ target, detail }) => {
      if (detail > 0 && target instanceof HTMLElement && !target.matches('select, [type=text], [type=color]'))
        setTimeout(() => (document.activeElement as HTMLElement | null)?.blur());
    });
  }

  refresh(): void {
    this.draw();
    for (const update of this.#updates) update();
  }

  /** Registers a function to run after every drawing. */
  follow(update: () => void): void {
    this.#updates.push(update);
  }

  key(key: string, action: () => void): void {
    this.#keys.set(key, action);
  }

  /** Makes a handler that draws after it has acted. */
  acting(action: () => void): () => void {
    return () => {
      action();
      this.refresh();
    };
  }

  button(label: string, key: string, action: () => void): HTMLButtonElement {
    this.key(key, action);
    return element('button', { title: `Key: ${key.trim() || 'Space'}`, onclick: this.acting(action) }, label);
  }

  toggle<Name extends string>(
    label: string,
    key: string,
    state: Record<Name, boolean>,
    name: Name,
    after?: () => void,
  ): HTMLElement {
    const flip = (): void => {
      state[name] = !state[name];
      after?.();
    };
    const input = element('input', { type: 'checkbox', onchange: this.acting(flip) });
    this.key(key, flip);
    this.follow(() => (input.checked = state[name]));
    return element('label', { title: `Key: ${key}` }, input, label);
  }

  choice(label: string, options: readonly string[], chosen: string, choose: (option: string) => void): HTMLElement {
    const select = element(
      'select',
      { ariaLabel: label, title: label },
      ...options.map((option) => element('option', {}, option)),
    );
    select.value = chosen;
    select.onchange = this.acting(() => choose(select.value));
    return select;
  }

  /** Two fields that show the limits in force. Emptying one fits the axis again. */
  limits(label: string, current: () => { range: Range; log?: boolean }, set: (range?: Range) => void): HTMLElement {
    const fields = ['from', 'to'].map((end) => element('input', { type: 'text', ariaLabel: `${label} ${end}` }));
    const show = (): void => {
      const [low, high] = current().range;
      const digits = 4 + Math.max(0, Math.floor(Math.log10(Math.max(-low, high) / (high - low))));
      fields.forEach((field, n) => {
        if (field === document.activeElement) return;
        const value = Number([low, high][n].toPrecision(Math.min(17, digits)));
        field.value = value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : `${value}`;
        field.setCustomValidity('');
      });
    };
    for (const field of fields)
      field.onchange = () => {
        const [low, high] = fields.map(({ value }) => Number(value));
        const isEmpty = field.value.trim() === '';
        const isValid = isEmpty || (Number.isFinite(high - low) && low < high && (low > 0 || !current().log));
        field.setCustomValidity(
          isValid ? '' : 'Give two numbers, the lower first. On a log scale, both must be positive.',
        );
        if (!isValid) return void field.reportValidity();
        set(isEmpty ? undefined : [low, high]);
        this.refresh();
      };
    this.follow(show);
    return group(label, fields[0], 'to', fields[1]);
  }
}

/** A range scaled about its middle. */
export function zoomed([low, high]: Range, factor: number, log = false): Range {
  if (log) return zoomed([Math.log(low), Math.log(high)], factor).map(Math.exp) as [number, number];
  const [middle, half] = [(low + high) / 2, ((high - low) / 2) * factor];
  return half > Math.abs(middle) * 1e-12 ? [middle - half, middle + half] : [low, high];
}
