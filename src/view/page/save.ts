/** Saves what is in view, drawn as `--out` would draw it. */
import { element, group } from './controls.js';
import type { Controls } from './controls.js';

export function saveButtons(controls: Controls, title: string, picture: () => string): HTMLElement {
  const download = (href: string, ending: string): void =>
    element('a', { href, download: `${title.replace(/[^\p{L}\p{N}_-]+/gu, '_')}.${ending}` }).click();
  const link = (): string => `data:image/svg+xml,${encodeURIComponent(picture())}`;
  const savePng = (): void => {
    const image = element('img', { src: link() });
    image.onload = () => {
      const canvas = element('canvas', { width: 2 * image.width, height: 2 * image.height });
      canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
      canvas.toBlob((blob) => blob && download(URL.createObjectURL(blob), 'png'));
    };
  };
  const saveSvg = (): void => download(URL.createObjectURL(new Blob([picture()], { type: 'image/svg+xml' })), 'svg');
  return group(controls.button('Save PNG', 's', savePng), controls.button('Save SVG', 'S', saveSvg));
}
