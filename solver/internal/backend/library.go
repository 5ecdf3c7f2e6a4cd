package backend

import "github.com/spanplan/spanplan/solver"

// NewSolver makes a solver of the library at path. Besides the interface, it
// has the method Path.
func NewSolver(name, version, path string, open func(*solver.Model) solver.Session) solver.Solver {
	return &library{name, version, path, open}
}

type library struct {
	name, version, path string
	open                func(*solver.Model) solver.Session
}

func (l *library) Name() string    { return l.name }
func (l *library) Version() string { return l.version }
func (l *library) Path() string    { return l.path }

func (l *library) Open(m *solver.Model) (solver.Session, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	return l.open(m), nil
}
