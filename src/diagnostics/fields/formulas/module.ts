/** Arrays that the parameter file defines, as in `array areal = rr*psi^2*sqrt(H)`. */
import { plainModule } from '../../../model/module.js';
import type { Module, ParamsWith, RunOutline } from '../../../model/module.js';
import type { NamedArray } from '../../../model/named-array.js';
import type { Registry } from '../../../model/registry.js';
import { definitionKey, definitionOf } from '../../../params/definitions.js';
import type { Definition } from '../../../params/definitions.js';
import { definitions } from '../../../params/entry.js';
import { namesIn } from '../../../params/formulas/tokens.js';
import type { InputProblems } from '../../../params/input-problems.js';
import { didYouMean } from '../../../params/suggest.js';
import type { System } from '../../../spacetime/system.js';
import { catalogueOf } from '../catalogue.js';
import { listedNames, outputForms } from '../output-plan.js';
import type { OutputParams } from '../parameters.js';
import { DefinedArrays, definitionsIn } from './defined-arrays.js';
import { possibleMisreading, whyTaken } from './names.js';
import { changeIn, hasFiles } from './resume.js';
import { mostDefinitions } from './size.js';

const keyword = 'array';

const parameters = {
  arrays: definitions({
    keyword,
    isNew: true,
    help: 'Your own arrays, which the output lists can name. Each has a line such as "array areal = rr*psi^2*sqrt(H)".',
  }),
};

type Known = ParamsWith<typeof parameters>;

const keyOf = ({ name }: Definition): string => definitionKey(keyword, name);

const otherArrays = (system: System, registry: Registry): NamedArray[] => catalogueOf(system, registry, formulaArrays);

/** `position` is in the formula. Without it, the message is about the array's name. */
function reportError(problems: InputProblems, definition: Definition, message: string, position?: number): void {
  const column = problems.placeOf(keyOf(definition)).columnAt?.(position);
  problems.error(keyOf(definition), `${keyword} ${definition.name}, column ${column}: ${message}`);
}

function checkFormulas(all: readonly Definition[], problems: InputProblems, run: RunOutline): void {
  const { system, registry } = run;
  const others = otherArrays(system, registry);
  const unread = all.filter((definition) => !problems.isValid(keyOf(definition)));
  const defined = new DefinedArrays(all, others, system.params, registry);
  for (const definition of all) {
    const reason = whyTaken(definition.name, others, run);
    if (reason) reportError(problems, definition, `${reason}. Give yours another name.`);
    defined.expressionOf(definition);
  }
  for (const { definition, error, cause } of defined.mistakes) {
    if (unread.includes(definition) || !problems.isValid(cause ?? '')) continue;
    const suggestion = error.mistyped ? didYouMean(error.mistyped.word, error.mistyped.known) : '';
    reportError(problems, definition, error.message + suggestion, error.position);
  }
  if (problems.hasErrors) return;
  for (const definition of all) {
    const misreadings = new Set(namesIn(definition.formula).flatMap((word) => possibleMisreading(word, system) ?? []));
    for (const note of misreadings) problems.note(keyOf(definition), `in ${keyword} ${definition.name}, ${note}`);
  }
}

function checkUse(all: readonly Definition[], params: OutputParams, problems: InputProblems, run: RunOutline): void {
  const listed = outputForms.flatMap((form) => listedNames(params, form));
  const used = all.flatMap(({ formula }) => definitionsIn(formula, all));
  const resumed = run.isResumed ? run.checkpoint : undefined;
  for (const definition of all) {
    const { name } = definition;
    const isListed = listed.includes(name.toLowerCase());
    if (!isListed && !used.includes(definition)) {
      const remedy = 'To write it, add it to outvars0D, outvars1D or outvars2D.';
      problems.note(keyOf(definition), `${keyword} ${name} is in no output list and no other formula. ${remedy}`);
    }
    const change = isListed && resumed && hasFiles(definition, resumed) && changeIn(definition, all, params, resumed);
    if (!change) continue;
    const problem = `${change} has changed since the checkpoint, so its files will hold two different quantities`;
    problems.warning(keyOf(definition), `${keyword} ${name}: ${problem}. Give it a new name to keep them apart.`);
  }
}

export const formulaArrays: Module<typeof parameters> = plainModule({
  title: 'Output',
  parameters,

  checkSetup(params: Known & OutputParams, problems, run) {
    const all = params.arrays.map(definitionOf);
    if (all.length === 0) return;
    if (all.length > mostDefinitions)
      return reportError(problems, all[mostDefinitions], `a run can define ${mostDefinitions} arrays. Remove some.`);
    checkFormulas(all, problems, run);
    checkUse(all, params, problems, run);
  },

  arrays(system, registry) {
    const all = system.params.arrays.map(definitionOf);
    if (all.length === 0) return [];
    const defined = new DefinedArrays(all, otherArrays(system, registry), system.params, registry);
    return all.map((definition) => ({
      name: definition.name,
      needs: [],
      isByFormula: true,
      expr: () => defined.expressionOf(definition),
    }));
  },
});
