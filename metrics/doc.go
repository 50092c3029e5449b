// Package metrics puts figures on data, ontologies, queries and answers.
//
// [Describe] measures how structured a graph is, as OntoDBench does.
// [DescribeOntology] and [DescribeQuery] give the shape of an ontology and of a
// query. [Completeness], [Soundness] and [Scoring] grade a system's answers, as
// LUBM does. The package knows nothing of layouts or databases.
package metrics
