package endpoint

import (
	"cmp"
	"encoding/base64"
	"errors"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// secrets finds a URL's credentials in what a server says, since error pages
// often repeat the request.
type secrets struct{ pattern *regexp.Regexp }

// harmlessParameters are the ones known not to be credentials.
var harmlessParameters = []string{"default-graph-uri", "named-graph-uri", "timeout", "format"}

func secretsOf(address *url.URL) secrets {
	var values []string
	if user := address.User; user != nil {
		password, _ := user.Password()
		basic := base64.StdEncoding.EncodeToString([]byte(user.Username() + ":" + password))
		values = append(values, user.Username(), password, user.String(), basic)
	}
	for parameter := range strings.SplitSeq(address.RawQuery, "&") {
		key, value, found := strings.Cut(parameter, "=")
		if !found {
			value = key
		}
		if !slices.Contains(harmlessParameters, key) {
			decoded, _ := url.QueryUnescape(value) // if it cannot be, no server shows it decoded
			values = append(values, value, decoded)
		}
	}
	var spellings []string
	for _, value := range values {
		if value = strings.ToValidUTF8(value, ""); value != "" {
			spellings = append(spellings, value, url.QueryEscape(value), url.PathEscape(value), html.EscapeString(value))
		}
	}
	if spellings == nil {
		return secrets{}
	}
	slices.SortStableFunc(spellings, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	for i, spelling := range spellings {
		spellings[i] = patternFor(spelling)
	}
	return secrets{regexp.MustCompile(strings.Join(spellings, "|"))}
}

var shortWord = regexp.MustCompile(`^\w{1,3}$`)

// patternFor finds a long secret by its start too, since an excerpt may have cut
// it, and a very short one only as a word.
func patternFor(secret string) string {
	const telling = 8
	quoted := regexp.QuoteMeta(secret)
	if runes := []rune(secret); len(runes) > telling {
		return quoted + "|" + regexp.QuoteMeta(string(runes[:telling])) + `\S*`
	}
	if shortWord.MatchString(secret) {
		return `\b` + quoted + `\b`
	}
	return quoted
}

func (s secrets) hide(text string) string {
	if s.pattern == nil {
		return text
	}
	return s.pattern.ReplaceAllLiteralString(text, "***")
}

func (s secrets) hideIn(err error) error { return &hiddenError{s.hide(err.Error()), &err} }

// A hiddenError answers errors.Is like its cause, but does not hand the cause out.
type hiddenError struct {
	message string
	cause   *error
}

func (e *hiddenError) Error() string        { return e.message }
func (e *hiddenError) Is(target error) bool { return errors.Is(*e.cause, target) }
