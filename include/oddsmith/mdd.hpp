#pragma once

// Multi-valued decision diagrams, after Guillaume Perez, "Decision diagrams: constraints and
// algorithms" (2017). Link the library oddsmith_mdd.

#include "oddsmith/mdd/build.hpp"
#include "oddsmith/mdd/diagram.hpp"
#include "oddsmith/mdd/operations.hpp"
#include "oddsmith/mdd/relation.hpp"
#include "oddsmith/mdd/relax.hpp"
#include "oddsmith/mdd/sampler.hpp"
