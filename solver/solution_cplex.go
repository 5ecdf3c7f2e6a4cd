package solver

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
)

// readCPLEX reads a CPLEXSolution element, or keeps the cheapest of several.
func (s *Solution) readCPLEX(r io.Reader) error {
	decoder := xml.NewDecoder(r)
	// A byte-order mark has been dealt with, and names are ASCII in any other encoding.
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var current *Solution
	for {
		token, err := decoder.Token()
		switch element := token.(type) {
		case xml.StartElement:
			if element.Name.Local == "CPLEXSolution" {
				current = &Solution{Format: "cplex", Values: map[string]float64{}}
			} else if current != nil {
				err = current.takeCPLEXElement(element)
			}
		case xml.EndElement:
			if element.Name.Local == "CPLEXSolution" && current != nil {
				if s.Format == "" || s.Objective != nil && current.Objective != nil && *current.Objective < *s.Objective {
					*s = *current
				}
				current = nil
			}
		}
		var syntax *xml.SyntaxError
		switch line, _ := decoder.InputPos(); {
		case err == nil:
		case s.Format == "" && current == nil:
			return errUnknownSolution
		case errors.Is(err, io.EOF):
			return nil
		case errors.As(err, &syntax):
			return fmt.Errorf("line %d: the XML is damaged or cut short: %.80q", line, syntax.Msg)
		default:
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
}

func (s *Solution) takeCPLEXElement(element xml.StartElement) error {
	attribute := func(name string) string {
		for _, a := range element.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	switch element.Name.Local {
	case "variable":
		return s.set(attribute("name"), attribute("value"))
	case "header":
		status := attribute("solutionStatusString")
		// CPLEX marks no member of a pool as feasible, though all are.
		pooled := attribute("solutionStatusValue") == "127"
		if attribute("primalFeasible") == "0" && !pooled || checkStatus(status) != nil {
			return noSolution(status)
		}
		level := attribute("writeLevel")
		s.Sparse = level == "3" || level == "4" // these leave out zeros
		if objective := attribute("objectiveValue"); objective != "" {
			return s.setObjective(objective)
		}
	}
	return nil
}
