// Package narrate puts a claim into words: a sentence, a theorem, and what is and is not claimed.
// It reads the claim and nothing else. Each sentence must be true by itself.
package narrate

import (
	"slices"

	"corral/internal/check"
	"corral/internal/model"
)

// A Statement is a claim in words. It follows from the rest of a result, and is written afresh when one is read.
type Statement struct {
	Title    string `json:"title,omitempty"`
	Question string `json:"question"` // the value of "find", without its observable
	// Sentence is the answer in plain words, for text with no picture beside it, and Caption is the
	// same for a picture that shows the outer set in blue and the inner one in green. Neither
	// ends in "Proved.", which is for the reader's own check to add.
	Sentence string `json:"sentence"`
	Caption  string `json:"caption"`
	// Measure names what the bound on a set measures, such as "area".
	// Whole is that measure of X or of a set that holds it.
	Measure string  `json:"measure,omitempty"`
	Whole   float64 `json:"whole,omitempty"`
	// Theorem has one line of LaTeX, for math mode, in each entry. The first Premises of them state the problem.
	Theorem  []string `json:"theorem,omitempty"`
	Premises int      `json:"premises,omitempty"`
	// Claims and Caveats say in plain words what is claimed and what is not.
	Claims  []string `json:"claims,omitempty"`
	Caveats []string `json:"caveats,omitempty"`
	// Proof says what each step of the proof does.
	Proof []string `json:"proof,omitempty"`
}

// A wording has the words of one question.
type wording struct {
	// sentence starts in lower case, since the parameters' values may come before it.
	sentence func(narrator) string
	theorem  func(narrator) []string
	// claims are those beside the sentence's own.
	claims, caveats func(narrator) []string
}

var questions = map[model.Question]wording{
	model.Invariant:  invariant.wording(),
	model.Attractor:  attractor.wording(),
	model.Attraction: attraction.wording(),
	model.Basin:      basin.wording(),
	model.Max:        extreme,
	model.Min:        extreme,
	model.MaxMean:    mean,
	model.MinMean:    mean,
	model.Stability:  stability,
	model.Safety:     safety,
	model.Cycle:      cycle,
}

// A narrator puts one claim into words.
type narrator struct {
	*check.Claim
	// outer and inner are what a sentence calls the two sets.
	outer, inner string
	isPictured   bool
}

// Heading returns what can be said of a problem with no claim.
func Heading(p *model.Problem, sentence string) Statement {
	s := Statement{Title: p.Title, Question: string(p.Question), Sentence: sentence, Caption: sentence}
	if p.Question.Measures() {
		s.Measure = measure(p)
	}
	return s
}

// Describe puts a claim into words. It must answer its question: see Fits.
func Describe(claim *check.Claim) Statement {
	if restsAtOrigin(claim) {
		claim = new(*claim)
		claim.Equilibrium = make([][2]float64, len(claim.Equilibrium))
	}
	n := narrator{claim, "the outer set", "the inner set", false}
	pictured := narrator{claim, "the blue set", "the green set", true}
	if claim.NoTrajectory {
		return Heading(claim.Problem, n.qualified(n.noTrajectory()))
	}
	words := questions[claim.Problem.Question]
	s := Heading(claim.Problem, n.qualified(words.sentence(n)))
	s.Caption, s.Whole = pictured.qualified(words.sentence(pictured)), claim.Whole
	premises := n.premises()
	s.Theorem, s.Premises = slices.Concat(premises, n.quantifiers(), words.theorem(n)), len(premises)
	s.Claims = slices.Concat([]string{s.Sentence}, words.claims(n), n.absorption(), n.sideVerdict(),
		[]string{n.asTyped()})
	s.Caveats = slices.Concat(words.caveats(n),
		when(len(claim.Problem.Parameters) > 0, "Nothing is said of other values of the parameters."))
	s.Proof = append(n.steps(), n.terms()...)
	return s
}

// Fits reports whether a claim, such as that of a file which has not been checked, has what its question needs.
func Fits(claim *check.Claim) bool {
	_, isKnown := verdicts[claim.Verdict]
	if claim.Problem.Question.Traits().Answer == model.AVerdict {
		return isKnown
	}
	return claim.Bound != nil && (isKnown || claim.Verdict == "")
}

// IsOneRelaxation reports whether the bound and the set of a claim are those of the question's own program on X.
// An absorbing set may follow, which only widens whom they are about.
func IsOneRelaxation(claim *check.Claim) bool {
	for i, step := range claim.Steps {
		if i == 0 && step.Argument != check.ByRelaxation || i > 0 && step.Argument != check.ByAbsorbingSet {
			return false
		}
	}
	return claim.Relaxation != nil && len(claim.InnerSets) == 0
}

// HasInner reports whether a claim has an inner set to speak of.
func HasInner(claim *check.Claim) bool {
	return len(claim.InnerSets) > 0 && (claim.Inner == nil || *claim.Inner > 0)
}

// when returns the lines if they apply.
func when(applies bool, lines ...string) []string {
	if applies {
		return lines
	}
	return nil
}

func nothing(narrator) []string { return nil }
