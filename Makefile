# make bench    compare the layouts      make test    run every test
#
# DATA, ONTOLOGY, QUERIES, LAYOUTS and OUT set the flags of those names, and
# FLAGS holds any others. docs/running.md has them all.

OUT ?= out
GO ?= go

# Samples of each benchmark, and the least time of one. benchstat needs six
# samples for a confidence interval.
COUNT ?= 10
BENCHTIME ?= 50ms

# A variable's text as one word for the shell, whatever it holds.
quoted = '$(subst ','\'',$(value $(1)))'
# A flag, if its variable is set. A shell leaves ~ alone after DATA=.
flag = $(if $(value $(2)),-$(1) $(call path,$(2)))
path = $(subst ^'~/,"$$HOME"'/,$(if $(filter ~/%,$(firstword $(value $(1)))),^)$(call quoted,$(1)))

out = $(call path,OUT)
flags = $(call flag,data,DATA) $(call flag,ontology,ONTOLOGY) $(call flag,queries,QUERIES) \
	$(call flag,layouts,LAYOUTS) -out $(out) $(FLAGS)

.PHONY: bench advise accuracy peers scale test postgres

bench: postgres
	@GO=$(call quoted,GO) scripts/bench $(out) -count $(COUNT) -benchtime $(BENCHTIME) $(flags)

# The cost model's ranking of the layouts, without a server.
advise:
	@$(GO) test -count 1 -timeout 0 -run '^TestAdvise$$' $(flags)

# The cost models against PostgreSQL, as Markdown; docs/cost-model.md explains it.
accuracy: postgres
	@$(GO) run ./internal/accuracy/study $(flags)

# With inputs or flags, only the root package's tests take them.
test: postgres
	@$(GO) test -timeout 30m $(if $(value DATA)$(value ONTOLOGY)$(value QUERIES)$(value LAYOUTS)$(value FLAGS),. $(flags),./...)

# Speed beside baselines, and growth with size: docs/performance.md. ROWS picks
# groups of rows.
peers scale: postgres
	@$(GO) run ./internal/peers $(if $(filter scale,$@),-scale) $(call flag,rows,ROWS) $(call flag,layouts,LAYOUTS) $(FLAGS)

postgres:
	@scripts/ensure-postgres
