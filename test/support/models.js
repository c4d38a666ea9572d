const { MODELS } = require('../../dist/lib/chips/models');

// Tests choose models by what they can do, so that a new part is tested without being named.

/** The names of the models that `hasIt` picks. */
const modelsWith = (hasIt) => MODELS.filter(hasIt).map(({ name }) => name);

/** The same, but only the first of each family. */
function familiesWith(hasIt) {
  const isFirst = (model) => MODELS.find(({ family }) => family === model.family) === model;
  return modelsWith((model) => isFirst(model) && hasIt(model));
}

function modelsOfFamily(wanted) {
  const names = modelsWith(({ family }) => family === wanted);
  if (names.length === 0) throw new Error(`There is no family ${wanted}`);
  return names;
}

module.exports = { familiesWith, modelsOfFamily, modelsWith };
