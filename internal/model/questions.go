package model

// A Question is the value of the key "find", without its observable.
type Question string

const (
	Invariant  Question = "invariant"
	Attraction Question = "attraction"
	Attractor  Question = "attractor"
	Max        Question = "max"
	Min        Question = "min"
	MaxMean    Question = "max mean"
	MinMean    Question = "min mean"
	Basin      Question = "basin"
	Stability  Question = "stability"
	Safety     Question = "safety"
	Cycle      Question = "cycle"
)

// An Answer is the kind of thing that a question asks for.
type Answer int

const (
	ASet      Answer = iota + 1 // with bounds on its volume
	AnExtreme                   // a bound on the values of the observable
	AMean                       // a bound on its long-time mean
	AVerdict
)

// A Need says whether a question takes a key.
type Need int

const (
	Never Need = iota
	May
	Must
)

// Traits are what is true of a question.
type Traits struct {
	Answer     Answer
	IsLower    bool // its bound is a lower one
	Discounted bool // its relaxation has a discount
	Searches   bool // no single relaxation answers it
	// NeedsBoundedX says that the question has no answer over an open X.
	NeedsBoundedX bool
	// Start is waived by "over: attractor", and by a text with no dynamics.
	Horizon, Start, Target, Unsafe, Equilibrium Need
}

// Questions has the traits of every question.
var Questions = map[Question]Traits{
	Invariant:  {Answer: ASet, Discounted: true, NeedsBoundedX: true},
	Attractor:  {Answer: ASet, Discounted: true},
	Attraction: {Answer: ASet, Horizon: Must, Target: Must, NeedsBoundedX: true},
	Max:        {Answer: AnExtreme, Horizon: May, Start: Must},
	Min:        {Answer: AnExtreme, Horizon: May, Start: Must, IsLower: true},
	MaxMean:    {Answer: AMean},
	MinMean:    {Answer: AMean, IsLower: true},
	Basin:      {Answer: ASet, Searches: true, Equilibrium: May},
	Stability:  {Answer: AVerdict, Searches: true, Equilibrium: May},
	Safety:     {Answer: AVerdict, Searches: true, Horizon: May, Start: Must, Unsafe: Must},
	Cycle:      {Answer: AVerdict, Searches: true},
}

// Traits returns the question's row of Questions.
func (q Question) Traits() Traits { return Questions[q] }

// AsksForSet reports whether the answer is a set with its volume.
func (q Question) AsksForSet() bool { return Questions[q].Answer == ASet }

// Measures reports whether the proofs of the question integrate over X.
func (q Question) Measures() bool { return q.AsksForSet() || q == Cycle }

// Sense is the sign that turns the question's bound into an upper one.
func (q Question) Sense() float64 {
	if Questions[q].IsLower {
		return -1
	}
	return 1
}
