/** The XDMF file that tells ParaView and VisIt where each dataset lies in space and time. */
import { appendFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { aliasGroup, aliasOf, dataFileName } from './patch.js';
import type { Patch } from './patch.js';

const opening = (array: string): string =>
  '<?xml version="1.0"?>\n<Xdmf Version="2.0">\n<Domain>\n' +
  `<Grid Name="${array}" GridType="Collection" CollectionType="Temporal">\n`;
const frameEnd = '</Grid>\n';
const closing = (last?: Patch): string => `${last ? frameEnd : ''}</Grid>\n</Domain>\n</Xdmf>\n`;

/** A slab one point thick, since readers disagree on the axes of a 2D mesh. XDMF lists the slowest axis first. */
function gridText(array: string, patch: Patch): string {
  const { box, level, points, origin, delta } = patch;
  const dimensions = `Dimensions="1 ${points[1]} ${points[0]}"`;
  const doubles = 'NumberType="Float" Precision="8"';
  const triple = (...numbers: number[]): string =>
    `<DataItem Dimensions="3" ${doubles} Format="XML">${numbers.join(' ')}</DataItem>`;
  const address = `${dataFileName(array)}:/${aliasGroup}/${aliasOf(patch)}`;
  return ` <Grid Name="b${box}l${level}" GridType="Uniform">
  <Topology TopologyType="3DCoRectMesh" ${dimensions}/>
  <Geometry GeometryType="ORIGIN_DXDYDZ">
   ${triple(0, origin[1], origin[0])}
   ${triple(delta[0], delta[1], delta[0])}
  </Geometry>
  <Attribute Name="${array}" AttributeType="Scalar" Center="Node">
   <DataItem ${dimensions} ${doubles} Format="HDF">${address}</DataItem>
  </Attribute>
 </Grid>
`;
}

function entry(array: string, patch: Patch, previous?: Patch): string {
  if (previous?.iteration === patch.iteration) return gridText(array, patch);
  const frame = `<Grid Name="it${patch.iteration}" GridType="Collection" CollectionType="Spatial">\n`;
  return `${previous ? frameEnd : ''}${frame} <Time Value="${patch.time}"/>\n${gridText(array, patch)}`;
}

export function writeXdmf(path: string, array: string, patches: readonly Patch[]): void {
  writeFileSync(path, opening(array));
  patches.forEach((patch, n) => appendFileSync(path, entry(array, patch, patches[n - 1])));
  appendFileSync(path, closing(patches.at(-1)));
}

/** `previous` is the last patch in the file. */
export function extendXdmf(path: string, array: string, patch: Patch, previous?: Patch): void {
  truncateSync(path, statSync(path).size - closing(previous).length);
  appendFileSync(path, entry(array, patch, previous) + closing(patch));
}
