package lubm

import (
	"strconv"
	"sync"

	"github.com/layoutbench/layoutbench/graph"
)

const namespace = "http://swat.cse.lehigh.edu/onto/univ-bench.owl#"

// A node stands for a term. The first nodes mean the same in every department:
// the vocabulary, research topics and the universities that award degrees. The
// rest belong to one department.
type node uint32

const (
	rdfType node = iota
	telephoneNumber

	assistantProfessor
	associateProfessor
	course
	departmentClass
	fullProfessor
	graduateCourse
	graduateStudent
	lecturer
	publication
	researchAssistant
	researchGroup
	teachingAssistant
	undergraduateStudent
	universityClass

	advisor
	doctoralDegreeFrom
	emailAddress
	headOf
	mastersDegreeFrom
	memberOf
	name
	publicationAuthor
	researchInterest
	subOrganizationOf
	takesCourse
	teacherOf
	teachingAssistantOf
	telephone
	undergraduateDegreeFrom
	worksFor

	firstTopic
	firstUniversity = firstTopic + topicCount
	firstLocal      = firstUniversity + awardingUniversities
)

const (
	topicCount           = 30
	awardingUniversities = 1000
)

var localNames = [firstTopic]string{
	assistantProfessor:   "AssistantProfessor",
	associateProfessor:   "AssociateProfessor",
	course:               "Course",
	departmentClass:      "Department",
	fullProfessor:        "FullProfessor",
	graduateCourse:       "GraduateCourse",
	graduateStudent:      "GraduateStudent",
	lecturer:             "Lecturer",
	publication:          "Publication",
	researchAssistant:    "ResearchAssistant",
	researchGroup:        "ResearchGroup",
	teachingAssistant:    "TeachingAssistant",
	undergraduateStudent: "UndergraduateStudent",
	universityClass:      "University",

	advisor:                 "advisor",
	doctoralDegreeFrom:      "doctoralDegreeFrom",
	emailAddress:            "emailAddress",
	headOf:                  "headOf",
	mastersDegreeFrom:       "mastersDegreeFrom",
	memberOf:                "memberOf",
	name:                    "name",
	publicationAuthor:       "publicationAuthor",
	researchInterest:        "researchInterest",
	subOrganizationOf:       "subOrganizationOf",
	takesCourse:             "takesCourse",
	teacherOf:               "teacherOf",
	teachingAssistantOf:     "teachingAssistantOf",
	telephone:               "telephone",
	undergraduateDegreeFrom: "undergraduateDegreeFrom",
	worksFor:                "worksFor",
}

// sharedTerms returns the term of each node below firstLocal.
var sharedTerms = sync.OnceValue(func() []graph.Term {
	terms := make([]graph.Term, 0, firstLocal)
	for _, local := range localNames {
		terms = append(terms, graph.IRI(namespace+local))
	}
	terms[rdfType] = graph.RDFType
	terms[telephoneNumber] = graph.Literal("xxx-xxx-xxxx", "")
	for topic := range topicCount {
		terms = append(terms, graph.Literal("Research"+strconv.Itoa(topic), ""))
	}
	for university := range awardingUniversities {
		terms = append(terms, graph.IRI("http://www."+label(universityClass, university)+".edu"))
	}
	return terms
})

// label returns the name of an instance, such as Course7.
func label(class node, number int) string { return localNames[class] + strconv.Itoa(number) }
