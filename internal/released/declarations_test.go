package released

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const module = "github.com/spanplan/spanplan"

// declarations writes the API of the module's public packages as the source of
// one Go package, in which solver.Model becomes Solver_Model. Unlike the export
// data that apidiff stores, source stays readable after a Go upgrade. And as
// apidiff follows aliases only within a package, this lets it compare a type
// that has moved behind one.
func declarations(public []*types.Package) string {
	w := &apiWriter{packages: map[string]*types.Package{}, imports: map[string]bool{}, written: map[string]string{}}
	for _, p := range public {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				w.declare(p.Scope().Lookup(name))
			}
		}
	}
	text := "package api\n\n"
	for _, path := range slices.Sorted(maps.Keys(w.imports)) {
		text += fmt.Sprintf("import %s %q\n", identifier(path), path)
	}
	for _, name := range slices.Sorted(maps.Keys(w.written)) {
		text += "\n" + w.written[name]
	}
	return text
}

type apiWriter struct {
	packages map[string]*types.Package // of the module, by path
	imports  map[string]bool
	written  map[string]string // declarations, by flat name
}

var (
	notInIdentifier = regexp.MustCompile(`\W`)
	compilersName   = regexp.MustCompile(`#\w+`) // for a result that the source leaves unnamed
	ownTypeName     = regexp.MustCompile(`«(.*?)»\.(\w+)`)
)

func identifier(path string) string { return notInIdentifier.ReplaceAllString(path, "_") }

func isPublic(path string) bool { return !slices.Contains(strings.Split(path, "/"), "internal") }

// declare writes an object and all that it exposes, once, and returns its flat
// name. That is exported only if users can name the object.
func (w *apiWriter) declare(object types.Object) string {
	path := strings.TrimPrefix(object.Pkg().Path(), module+"/")
	name := identifier(path) + "_" + object.Name()
	if object.Exported() && isPublic(path) {
		name = strings.ToUpper(name[:1]) + name[1:]
	}
	if _, begun := w.written[name]; !begun {
		w.written[name] = ""
		w.written[name] = w.declaration(name, object)
	}
	return name
}

func (w *apiWriter) declaration(name string, object types.Object) string {
	switch object := object.(type) {
	case *types.Const:
		value := object.Val().ExactString()
		if object.Val().Kind() == constant.Float {
			x, _ := constant.Float64Val(object.Val())
			value = strconv.FormatFloat(x, 'e', -1, 64)
		}
		if basic, ok := object.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
			return fmt.Sprintf("const %s = %s\n", name, value)
		}
		return fmt.Sprintf("const %s %s = %s\n", name, w.spell(object.Type()), value)
	case *types.Var:
		return fmt.Sprintf("var %s %s\n", name, w.spell(object.Type()))
	case *types.Func:
		return fmt.Sprintf("func %s%s\n", name, w.signature(object.Type()))
	}
	if alias, ok := object.Type().(*types.Alias); ok {
		parameters, _ := w.typeParameters(alias.TypeParams())
		return fmt.Sprintf("type %s%s = %s\n", name, parameters, w.spell(alias.Rhs()))
	}
	named := object.Type().(*types.Named)
	parameters, arguments := w.typeParameters(named.TypeParams())
	switch underlying := named.Underlying().(type) {
	case *types.Interface:
		return fmt.Sprintf("type %s%s %s\n", name, parameters, w.spell(underlying))
	case *types.Struct:
		return fmt.Sprintf("type %s%s struct {\n%s}\n%s", name, parameters, w.fields(named), w.methods(name+arguments, named))
	default:
		return fmt.Sprintf("type %s%s %s\n%s", name, parameters, w.spell(underlying), w.methods(name+arguments, named))
	}
}

// fields lists those that users can select, promoted ones included. One blank
// field keeps a struct from being comparable where a hidden field did.
func (w *apiWriter) fields(named *types.Named) (text string) {
	for _, name := range fieldNames(named, map[types.Type]bool{}) {
		found, _, _ := types.LookupFieldOrMethod(named, true, nil, name)
		if field, ok := found.(*types.Var); ok && !strings.Contains(text, "\t"+name+" ") {
			text += fmt.Sprintf("\t%s %s\n", name, w.spell(field.Type()))
		}
	}
	if !types.Comparable(named) {
		text += "\t_ func()\n"
	}
	return text
}

func fieldNames(t types.Type, seen map[types.Type]bool) (names []string) {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	fields, ok := t.Underlying().(*types.Struct)
	if !ok || seen[t] {
		return nil
	}
	seen[t] = true
	for field := range fields.Fields() {
		if field.Exported() {
			names = append(names, field.Name())
		}
		if field.Embedded() {
			names = append(names, fieldNames(field.Type(), seen)...)
		}
	}
	return names
}

func (w *apiWriter) methods(receiver string, named *types.Named) (text string) {
	byValue := types.NewMethodSet(named)
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		if !method.Obj().Exported() {
			continue
		}
		star := "*"
		if byValue.Lookup(nil, method.Obj().Name()) != nil {
			star = ""
		}
		text += fmt.Sprintf("func (%s%s) %s%s\n", star, receiver, method.Obj().Name(), w.signature(method.Type()))
	}
	return text
}

// typeParameters returns a list as it is declared, [T any], and as it is used, [T].
func (w *apiWriter) typeParameters(list *types.TypeParamList) (declared, used string) {
	if list.Len() == 0 {
		return "", ""
	}
	for parameter := range list.TypeParams() {
		declared += parameter.Obj().Name() + " " + w.spell(parameter.Constraint()) + ","
		used += parameter.Obj().Name() + ","
	}
	return "[" + declared + "]", "[" + used + "]"
}

func (w *apiWriter) signature(t types.Type) string {
	return compilersName.ReplaceAllString(strings.TrimPrefix(w.spell(t), "func"), "_")
}

// spell writes a type with flat names, and declares those that it mentions.
func (w *apiWriter) spell(t types.Type) string {
	marked := types.TypeString(t, func(p *types.Package) string {
		if !strings.HasPrefix(p.Path(), module+"/") {
			w.imports[p.Path()] = true
			return identifier(p.Path())
		}
		w.packages[p.Path()] = p
		return "«" + p.Path() + "»"
	})
	return ownTypeName.ReplaceAllStringFunc(marked, func(name string) string {
		parts := ownTypeName.FindStringSubmatch(name)
		return w.declare(w.packages[parts[1]].Scope().Lookup(parts[2]))
	})
}
