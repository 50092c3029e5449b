package harness

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/harness/endpoint"
	"github.com/layoutbench/layoutbench/internal/harness/pipeline"
	"github.com/layoutbench/layoutbench/internal/reason"
	"github.com/layoutbench/layoutbench/internal/report/results"
	"github.com/layoutbench/layoutbench/internal/schema/placement"
	"github.com/layoutbench/layoutbench/layouts"
)

const (
	allLayouts = "all"
	noLayouts  = "none"
)

// targetName matches what is safe as the name of a folder and of a benchmark.
var targetName = regexp.MustCompile(`^[\pL\pN][\pL\pN._+-]{0,59}$`)

// A Target is one column of the comparison: a layout, a preset or a service.
type Target struct {
	Name string
	// Design of a service has only the level at which it is graded.
	Design    pipeline.Design
	service   *endpoint.Service
	tailoring *tailoring // nil unless it is designed

	result   *results.Layout
	database *Database // once it is loaded for queries
	failure  error     // of that load

	group         int // among layouts that do not fit on disk together; 0 for the base
	schemaWritten bool
}

func (t *Target) String() string { return t.Name }

// Result returns what is known of the target's loads and store.
func (t *Target) Result() *results.Layout { return t.result }

// IsService reports whether the target is a SPARQL service, which is not loaded.
func (t *Target) IsService() bool { return t.service != nil }

// targetsOf returns the targets that a config asks for, services last.
func targetsOf(c Config, level reason.Level) ([]*Target, error) {
	known, err := knownTargets(c, level)
	if err != nil {
		return nil, err
	}
	var targets []*Target
	for _, name := range c.Layouts {
		chosen, err := choose(known, name)
		if err != nil {
			return nil, err
		}
		for _, target := range chosen {
			if !slices.Contains(targets, target) {
				target.Design.Open = c.GeneralSQL
				target.result = &results.Layout{Name: target.Name, Design: describeDesign(target.Design)}
				targets = append(targets, target)
			}
		}
	}
	for _, text := range c.Endpoints {
		service, err := endpoint.Parse(text)
		if err == nil {
			err = checkName(service.Name, targets)
		}
		if err != nil {
			return nil, fmt.Errorf("-endpoint: %w", err)
		}
		address := strings.TrimPrefix(service.String(), service.Name+"=")
		targets = append(targets, &Target{
			Name: service.Name, Design: pipeline.Design{Reasoning: level}, service: &service,
			result: &results.Layout{Name: service.Name, Endpoint: address},
		})
	}
	if len(targets) == 0 {
		return nil, errors.New("-layouts names no layout, and there is no -endpoint")
	}
	return targets, nil
}

// knownTargets returns the presets, the built-in layouts and the user's.
func knownTargets(c Config, level reason.Level) ([]*Target, error) {
	choices := []layouts.Layout{layouts.Vertical(), layouts.Binary(), layouts.Horizontal()}
	ontology := slices.IndexFunc(choices, func(l layouts.Layout) bool { return l.Name == c.OntologyLayout })
	if ontology < 0 {
		return nil, fmt.Errorf("-ontology-layout is %q: want vertical, binary or horizontal", c.OntologyLayout)
	}
	var known []*Target
	for _, preset := range presets {
		known = append(known, &Target{Name: preset.name, Design: preset.design(c.Options)})
	}
	all, designed := slices.Concat(layouts.All(), c.Own), &tailoring{}
	// A layout or a service of the user's own may have had the name first.
	offered := !slices.ContainsFunc(c.Own, func(l layouts.Layout) bool { return strings.EqualFold(l.Name, Tailored) }) &&
		!slices.ContainsFunc(c.Endpoints, func(text string) bool { return strings.HasPrefix(strings.ToLower(text), Tailored+"=") })
	if offered {
		all = append(all, designed.layout())
	}
	for _, layout := range all {
		if err := checkName(layout.Name, known); err != nil {
			return nil, fmt.Errorf("a layout of your own: %w", err)
		}
		if layout.Map == nil {
			return nil, fmt.Errorf("layout %s has no Map function", layout.Name)
		}
		design := placement.Design{Layout: layout, Options: c.Options, Architecture: c.Architecture, OntologyLayout: choices[ontology]}
		known = append(known, &Target{Name: layout.Name, Design: pipeline.Design{Design: design, Reasoning: level, AtQuery: c.InferAtQuery}})
	}
	if offered {
		known[len(known)-1].tailoring = designed
	}
	return known, nil
}

func choose(known []*Target, name string) ([]*Target, error) {
	names := make([]string, len(known))
	for i, target := range known {
		names[i] = target.Name
	}
	switch i := slices.Index(names, name); {
	case i >= 0:
		return known[i : i+1], nil
	case name == allLayouts:
		return slices.DeleteFunc(slices.Clone(known[len(presets):]), func(t *Target) bool { return t.tailoring != nil }), nil
	case name == noLayouts, name == Tailored:
		return nil, nil
	}
	return nil, fmt.Errorf("-layouts: unknown layout %q: want %s, %s, or a preset: %s",
		name, allLayouts, strings.Join(names[len(presets):], ", "), oneOf(names[:len(presets)]))
}

func checkName(name string, others []*Target) error {
	if !targetName.MatchString(name) {
		return fmt.Errorf("the name %q will not do: want up to 60 letters, digits and . _ + -, starting with a letter or digit", name)
	}
	if name == allLayouts || name == noLayouts || slices.ContainsFunc(others, func(t *Target) bool { return strings.EqualFold(t.Name, name) }) {
		return fmt.Errorf("the name %q is taken", name)
	}
	return nil
}

func describeDesign(d pipeline.Design) results.Design {
	design := results.Design{
		Layout: d.Layout.Name, Reasoning: d.Reasoning.String(), Inference: inferenceWords.spell(d.AtQuery), Architecture: d.Architecture,
	}
	if d.Architecture > 1 {
		design.OntologyLayout = d.OntologyLayout.Name
	}
	return design
}
