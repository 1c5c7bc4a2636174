package construct

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// OptionKind is the value type of an option. It determines the control that the window shows.
type OptionKind string

// The kinds of option.
const (
	SwitchOption  OptionKind = "switch"
	IntegerOption OptionKind = "integer"
	ChoiceOption  OptionKind = "choice"
	TextOption    OptionKind = "text"
)

// Auto is the default of an IntegerOption whose value the construction chooses.
const Auto = "auto"

// Option is one setting of a construction.
type Option struct {
	Key      string // the name used with --set
	Title    string // short, for the window
	Help     string
	Kind     OptionKind
	Default  string
	Choices  []string // for ChoiceOption
	Min, Max int      // for IntegerOption; if Max is 0, it depends on the graph and is in Result.Ranges
}

// Settings holds the values of options, by key.
type Settings map[string]string

// IsEnabled reports whether the SwitchOption key is true.
func (s Settings) IsEnabled(key string) bool { return s[key] == "true" }

// Int returns the value of the IntegerOption key. isNumber is false if the value is Auto.
func (s Settings) Int(key string) (value int, isNumber bool) {
	value, err := strconv.Atoi(s[key])
	return value, err == nil
}

// ResolveSettings validates requested against e.Options, and returns the normalised values with the defaults filled in.
func (e Entry) ResolveSettings(requested Settings) (Settings, error) {
	settings := Settings{}
	for _, option := range e.Options {
		settings[option.Key] = option.Default
	}
	for _, key := range slices.Sorted(maps.Keys(requested)) {
		index := slices.IndexFunc(e.Options, func(o Option) bool { return o.Key == key })
		if index < 0 {
			if len(e.Options) == 0 {
				return nil, fmt.Errorf("%s has no options, but %q was set", e.Name, key)
			}
			keys := strings.Join(slices.Sorted(maps.Keys(settings)), ", ")
			return nil, fmt.Errorf("%s has no option %q; it has %s", e.Name, key, keys)
		}
		value, ok := e.Options[index].normaliseValue(requested[key])
		if !ok {
			return nil, fmt.Errorf("option %s of %s takes %s, not %q", key, e.Name, e.Options[index].DescribeValues(),
				requested[key])
		}
		settings[key] = value
	}
	return settings, nil
}

// DescribeValues returns an English description of the values that o accepts.
func (o Option) DescribeValues() string {
	switch o.Kind {
	case SwitchOption:
		return "true or false"
	case ChoiceOption:
		return "one of " + strings.Join(o.Choices, ", ")
	case IntegerOption:
		if o.Max == 0 {
			return fmt.Sprintf("a whole number from %d", o.Min)
		}
		return fmt.Sprintf("a whole number from %d to %d", o.Min, o.Max)
	default:
		return "text"
	}
}

func (o Option) normaliseValue(value string) (string, bool) {
	if o.Kind == TextOption || value == o.Default {
		return value, true
	}
	value = strings.ToLower(strings.TrimSpace(value))
	if o.Kind == IntegerOption {
		number, err := strconv.Atoi(value)
		return strconv.Itoa(number), err == nil && number >= o.Min && (o.Max == 0 || number <= o.Max)
	}
	choices := o.Choices
	if o.Kind == SwitchOption {
		choices = []string{"true", "false"}
	}
	for _, synonyms := range [][]string{{value}, {"true", "on", "yes", "1"}, {"false", "off", "no", "0"}} {
		for _, choice := range choices {
			if slices.Contains(synonyms, value) && slices.Contains(synonyms, choice) {
				return choice, true
			}
		}
	}
	return "", false
}

// ExactKey is the key of the switch that makes a construction search for an optimum.
const ExactKey = "exact"
