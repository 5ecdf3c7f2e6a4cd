package solver

import (
	"errors"
	"fmt"
	"io"
	"os"
)

const spoolMemory = 16 << 20

// spool collects the sections of a file, which are produced interleaved but
// must be written one after another. What does not fit in memory goes to a
// temporary file. It keeps its first error.
type spool struct {
	limit    int
	held     int
	sections []*section
	file     *os.File
	err      error
}

// section is text in a spool: first the parts on disk, then the rest.
type section struct {
	spool *spool
	parts []*io.SectionReader
	rest  []byte
}

func (s *spool) newSection() *section {
	s.sections = append(s.sections, &section{spool: s})
	return s.sections[len(s.sections)-1]
}

func (s *section) add(texts ...string) {
	for _, text := range texts {
		s.rest = append(s.rest, text...)
		s.spool.held += len(text)
	}
	if s.spool.held > s.spool.limit {
		s.spool.spill()
	}
}

func (s *section) empty() bool { return len(s.parts)+len(s.rest) == 0 }

func (s *spool) spill() {
	if s.file == nil && s.err == nil {
		if s.file, s.err = os.CreateTemp("", "spanplan-model-"); s.err == nil {
			// Where an open file can be unlinked, not even a kill leaves it behind.
			_ = os.Remove(s.file.Name())
		}
	}
	var end int64
	if s.err == nil {
		end, s.err = s.file.Seek(0, io.SeekEnd)
	}
	for _, section := range s.sections {
		if size := int64(len(section.rest)); size > 0 && s.err == nil {
			_, s.err = s.file.Write(section.rest)
			section.parts = append(section.parts, io.NewSectionReader(s.file, end, size))
			end += size
		}
		section.rest = nil
	}
	s.held = 0
}

func (s *spool) failure() error {
	if s.err == nil {
		return nil
	}
	return fmt.Errorf("a large model needs temporary space of its own size (TMPDIR chooses the folder): %w", s.err)
}

// text is a section of fixed text.
func (s *spool) text(texts ...string) *section {
	section := s.newSection()
	section.add(texts...)
	return section
}

func (s *spool) writeTo(w io.Writer, sections []*section) error {
	if s.err != nil {
		return s.failure()
	}
	for _, section := range sections {
		for _, part := range section.parts {
			if _, err := io.Copy(w, part); err != nil {
				return err
			}
		}
		if _, err := w.Write(section.rest); err != nil {
			return err
		}
	}
	return nil
}

func (s *spool) close() {
	if s.file != nil {
		_ = errors.Join(s.file.Close(), os.Remove(s.file.Name())) // it may be unlinked already
	}
}
