package lubm

// The benchmark's proportions.
var (
	departmentsPerUniversity = bounds{15, 25}
	groupsPerDepartment      = bounds{10, 20}
	coursesTaught            = bounds{1, 2} // of each kind
	undergraduateCourseLoad  = bounds{2, 4}
	graduateCourseLoad       = bounds{1, 3}
	graduatePublications     = bounds{0, 5}

	ranks = [...]struct {
		class                 node
		members, publications bounds
	}{
		{fullProfessor, bounds{7, 10}, bounds{15, 20}},
		{associateProfessor, bounds{10, 14}, bounds{10, 18}},
		{assistantProfessor, bounds{8, 11}, bounds{5, 10}},
		{lecturer, bounds{5, 7}, bounds{0, 5}},
	}
)

const (
	professorRanks           = 3 // the first of ranks
	maxCourses               = 100
	undergraduatesPerAdvisee = 5
)

// A department draws its statements. The order of the draws is part of the
// benchmark's definition, those whose result is not used included.
type department struct {
	random
	sheet
	// typed marks the awarding universities whose class has been stated.
	typed [awardingUniversities]bool

	university, number int
	self               node
	host               string // as in IRIs and e-mail addresses

	faculty                                           [len(ranks)][]node
	courses, graduateCourses, publications, graduates []node
	picks                                             []int
}

type sizes struct {
	faculty                                [len(ranks)]int
	undergraduates, graduates              int
	teachingAssistants, researchAssistants int
	groups                                 int
	head                                   int // among the full professors
}

func (d *department) draw(university, number int) {
	d.begin(university, number)
	size := d.drawSizes()
	for rank, count := range size.faculty {
		d.faculty[rank] = d.faculty[rank][:0]
		for i := range count {
			d.drawFacultyMember(rank, i, ranks[rank].class == fullProfessor && i == size.head)
		}
	}
	for i := range size.undergraduates {
		d.drawUndergraduate(i)
	}
	for i := range size.graduates {
		d.drawGraduate(i)
	}
	d.drawAssistants(size)
	for i := range size.groups {
		group := d.child(d.self, researchGroup, i)
		d.state(group, rdfType, researchGroup)
		d.state(group, subOrganizationOf, d.self)
	}
}

// begin states the department itself, and with the first one its university.
func (d *department) begin(university, number int) {
	d.reset()
	d.courses, d.graduateCourses = d.courses[:0], d.graduateCourses[:0]
	d.publications, d.graduates = d.publications[:0], d.graduates[:0]
	d.university, d.number = university, number
	d.host = label(departmentClass, number) + "." + label(universityClass, university) + ".edu"

	parent := firstUniversity + node(university)
	if university >= awardingUniversities {
		parent = d.write("<http://www.").writeLabel(universityClass, university).write(".edu>").end()
	}
	if number == 0 {
		d.typeUniversity(parent)
		d.stateName(parent, universityClass, university)
	}
	d.self = d.write("<http://www.").write(d.host).write(">").end()
	d.state(d.self, rdfType, departmentClass)
	d.stateName(d.self, departmentClass, number)
	d.state(d.self, subOrganizationOf, parent)
}

func (d *department) drawSizes() (size sizes) {
	faculty := 0
	for i, rank := range ranks {
		size.faculty[i] = d.between(rank.members)
		faculty += size.faculty[i]
	}
	size.undergraduates = d.between(bounds{8 * faculty, 14 * faculty})
	size.graduates = d.between(bounds{3 * faculty, 4 * faculty})
	size.teachingAssistants = d.between(bounds{size.graduates / 5, size.graduates / 4})
	size.researchAssistants = d.between(bounds{size.graduates / 4, size.graduates / 3})
	size.groups = d.between(groupsPerDepartment)
	size.head = d.below(size.faculty[0])
	return size
}

func (d *department) drawFacultyMember(rank, number int, head bool) {
	member := d.person(ranks[rank].class, number, worksFor)
	d.faculty[rank] = append(d.faculty[rank], member)
	d.courses = d.drawCourses(member, course, d.courses)
	d.graduateCourses = d.drawCourses(member, graduateCourse, d.graduateCourses)
	d.drawDegree(member, undergraduateDegreeFrom)
	d.drawDegree(member, mastersDegreeFrom)
	d.drawDegree(member, doctoralDegreeFrom)
	if rank < professorRanks {
		d.state(member, researchInterest, firstTopic+node(d.below(topicCount)))
	}
	if head {
		d.state(member, headOf, d.self)
	}
	for i := range d.between(ranks[rank].publications) {
		paper := d.instance(member, publication, i)
		d.state(paper, publicationAuthor, member)
		d.publications = append(d.publications, paper)
	}
}

func (d *department) drawCourses(teacher, class node, courses []node) []node {
	for range d.between(coursesTaught) {
		d.below(maxCourses - len(courses))
		taught := d.instance(d.self, class, len(courses))
		d.state(teacher, teacherOf, taught)
		courses = append(courses, taught)
	}
	return courses
}

func (d *department) drawDegree(person, degree node) {
	university := firstUniversity + node(d.below(awardingUniversities))
	d.state(person, degree, university)
	d.typeUniversity(university)
}

func (d *department) typeUniversity(university node) {
	if university < firstLocal {
		if d.typed[university-firstUniversity] {
			return
		}
		d.typed[university-firstUniversity] = true
	}
	d.state(university, rdfType, universityClass)
}

func (d *department) drawUndergraduate(number int) {
	student := d.person(undergraduateStudent, number, memberOf)
	for _, i := range d.pick(d.between(undergraduateCourseLoad), d.courses) {
		d.state(student, takesCourse, d.courses[i])
	}
	if d.below(undergraduatesPerAdvisee) == 0 {
		d.drawAdvisor(student)
	}
}

func (d *department) drawGraduate(number int) {
	student := d.person(graduateStudent, number, memberOf)
	d.graduates = append(d.graduates, student)
	for _, i := range d.pick(d.between(graduateCourseLoad), d.graduateCourses) {
		d.state(student, takesCourse, d.graduateCourses[i])
	}
	d.drawDegree(student, undergraduateDegreeFrom)
	d.below(1) // every graduate has an advisor, and the draw that says so still counts
	d.drawAdvisor(student)
	for _, i := range d.pick(d.between(graduatePublications), d.publications) {
		d.state(d.publications[i], publicationAuthor, student)
	}
}

func (d *department) drawAdvisor(student node) {
	professors := d.faculty[d.below(professorRanks)]
	d.state(student, advisor, professors[d.below(len(professors))])
}

func (d *department) drawAssistants(size sizes) {
	assistants := d.sample(nil, size.teachingAssistants+size.researchAssistants, len(d.graduates))
	for i, taught := range d.pick(size.teachingAssistants, d.courses) {
		d.state(d.graduates[assistants[i]], rdfType, teachingAssistant)
		d.state(d.graduates[assistants[i]], teachingAssistantOf, d.courses[taught])
	}
	for _, i := range assistants[size.teachingAssistants:] {
		d.state(d.graduates[i], rdfType, researchAssistant)
	}
}

// pick draws distinct positions in a list. They last until the next call.
func (d *department) pick(count int, from []node) []int {
	d.picks = d.sample(d.picks[:0], count, len(from))
	return d.picks
}

func (d *department) person(class node, number int, affiliation node) node {
	person := d.instance(d.self, class, number)
	d.state(person, emailAddress, d.write(`"`).writeLabel(class, number).write("@").write(d.host).write(`"`).end())
	d.state(person, telephone, telephoneNumber)
	d.state(person, affiliation, d.self)
	return person
}

func (d *department) instance(parent, class node, number int) node {
	instance := d.child(parent, class, number)
	d.state(instance, rdfType, class)
	d.stateName(instance, class, number)
	return instance
}

func (d *department) stateName(instance, class node, number int) {
	d.state(instance, name, d.write(`"`).writeLabel(class, number).write(`"`).end())
}
