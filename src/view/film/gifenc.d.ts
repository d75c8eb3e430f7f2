/** The part of gifenc that is used, since it has no types of its own. It is a CommonJS module. */
declare module 'gifenc' {
  type Palette = readonly (readonly number[])[];

  interface FrameOptions {
    /** That of the first frame serves all that have none. */
    palette?: Palette;
    /** In milliseconds. The file holds hundredths of a second. */
    delay?: number;
    transparent?: boolean;
    transparentIndex?: number;
    dispose?: number;
  }

  const gifenc: {
    GIFEncoder(): {
      writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
      finish(): void;
      bytesView(): Uint8Array;
    };
    nearestColorIndex(palette: Palette, colour: readonly number[]): number;
  };
  export default gifenc;
}
