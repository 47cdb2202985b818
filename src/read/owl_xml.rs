//! OWL/XML, whose elements are the keywords of functional syntax.

use std::borrow::Cow;

use oxiri::Iri;

use super::cursor::{Lines, Parsed};
use super::sink::{Sink, Value, cardinality, too_deep};
use super::xml::{Element, Elements};
use crate::error::ReadError;
use crate::ontology::{Annotation, Aspect, Axiom, Declared, Keyword, MAX_NESTING, Part, Sort};

pub(super) fn read(text: &str, base: &str, sink: &mut Sink) -> Parsed<()> {
    let mut elements = Elements::new(text);
    let Some(root) = elements.child()? else { return Ok(()) };
    let document = sink.document();
    (document.iri, document.version) =
        (root.attribute("ontologyIRI").map(Into::into), root.attribute("versionIRI").map(Into::into));
    let base = root.attribute("base").or(root.attribute("ontologyIRI")).unwrap_or(base);
    let mut reader = Reader { elements, sink, base: Iri::parse_unchecked(base), lines: Lines::new(text), depth: 0 };
    while let Some(element) = reader.elements.child()? {
        reader.statement(&element)?;
    }
    Ok(())
}

struct Reader<'t, 's, 'o> {
    elements: Elements<'t>,
    sink: &'s mut Sink<'o>,
    base: Iri<&'s str>,
    lines: Lines<'t>,
    depth: usize,
}

impl<'t> Reader<'t, '_, '_> {
    fn fault(&self, element: &Element, error: ReadError) -> ReadError {
        error.at(self.elements.text, element.start..element.start + element.name.len() + 1)
    }

    fn unexpected(&self, element: &Element, what: &str) -> ReadError {
        self.fault(element, ReadError::new(format!("expected {what}, not <{}>", element.name)))
    }

    fn attribute<'e>(&self, element: &'e Element, name: &str) -> Parsed<&'e str> {
        element
            .attribute(name)
            .ok_or_else(|| self.fault(element, ReadError::new(format!("the attribute `{name}` is missing"))))
    }

    fn child(&mut self, parent: &Element) -> Parsed<Element<'t>> {
        self.elements.child()?.ok_or_else(|| self.too_few(parent))
    }

    fn too_few(&self, parent: &Element) -> ReadError {
        self.fault(parent, ReadError::new(format!("<{}> lacks an argument", parent.name)))
    }

    fn end(&mut self) -> Parsed<()> {
        self.elements.child()?.map_or(Ok(()), |extra| Err(self.unexpected(&extra, "an end tag")))
    }

    fn nested<T>(&mut self, element: &Element, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_NESTING {
            return Err(self.fault(element, too_deep()));
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn statement(&mut self, element: &Element) -> Parsed<()> {
        match element.name {
            "Prefix" => {
                let (name, iri) = (self.attribute(element, "name")?, self.attribute(element, "IRI")?);
                self.sink.document().prefixes.declare(name, iri);
                self.end()
            }
            "Import" => self.elements.text().map(|iri| self.sink.document().imports.push(iri.trim().into())),
            "Annotation" => self.annotation(element).map(|annotation| self.sink.annotate_ontology(annotation)),
            _ => match Keyword::from_name(element.name).filter(|keyword| keyword.shape().result == Sort::Axiom) {
                Some(keyword) => self.axiom(keyword, element),
                None => self.remark(element),
            },
        }
    }

    fn remark(&mut self, element: &Element) -> Parsed<()> {
        let aspect = Aspect::from_keyword(element.name);
        if aspect.is_none() && !matches!(element.name, "Declaration" | "AnnotationAssertion") {
            return Err(self.unexpected(element, Sort::Axiom.description()));
        }
        let (annotations, first) = self.annotations(element)?;
        let iri = self.name(&first)?;
        if element.name == "Declaration" {
            let declared = Declared::from_keyword(first.name).ok_or_else(|| self.unexpected(&first, "an entity"))?;
            self.sink.declare(declared, &iri, annotations);
            return self.end();
        }
        let second = self.child(element)?;
        let other = self.name(&second)?;
        if let Some(aspect) = aspect {
            self.sink.describe(aspect, &iri, &other, annotations);
        } else {
            let value = self.child(element)?;
            self.with_value(&value, |sink, value| sink.assert_annotation(&iri, &other, value, annotations))?;
        }
        self.end()
    }

    /// The annotations at the start of an element, and the child after them.
    fn annotations(&mut self, parent: &Element) -> Parsed<(Vec<Annotation>, Element<'t>)> {
        let mut annotations = Vec::new();
        loop {
            match self.child(parent)? {
                child if child.name == "Annotation" => annotations.extend(self.annotation(&child)?),
                child => return Ok((annotations, child)),
            }
        }
    }

    fn annotation(&mut self, element: &Element) -> Parsed<Option<Annotation>> {
        let (annotations, property) = self.nested(element, |reader| reader.annotations(element))?;
        let (property, value) = (self.name(&property)?, self.child(element)?);
        let annotation = self.with_value(&value, |sink, value| sink.annotation(&property, value, annotations))?;
        self.end().map(|()| annotation)
    }

    fn with_value<T>(&mut self, element: &Element, take: impl FnOnce(&mut Sink, Value) -> T) -> Parsed<T> {
        if element.name != "Literal" {
            return self.name(element).map(|name| take(self.sink, Value::Name(&name)));
        }
        let (lexical, language) = (self.elements.text()?, element.attribute("lang").unwrap_or_default());
        // Here a plain literal has no `@` in its text, unlike in the other syntaxes.
        let datatype = element.attribute("datatypeIRI").filter(|datatype| !datatype.ends_with("#PlainLiteral"));
        Ok(take(self.sink, Value::Literal { lexical: &lexical, language, datatype }))
    }

    /// The IRI of an element that only names something, or the label of an anonymous individual.
    fn name(&mut self, element: &Element) -> Parsed<String> {
        let text = self.elements.text()?;
        let short = element.attribute("abbreviatedIRI").or((element.name == "AbbreviatedIRI").then(|| text.trim()));
        match (short, element.name) {
            (Some(name), _) => {
                let prefixes = &self.sink.document().prefixes;
                let iri =
                    prefixes.expand(&if name.contains(':') { Cow::from(name) } else { format!(":{name}").into() });
                iri.ok_or_else(|| {
                    self.fault(element, ReadError::new(format!("the prefix of `{name}` is not declared")))
                })
            }
            (_, "IRI") => Ok(self.resolve(text.trim())),
            (_, "AnonymousIndividual") => {
                Ok(format!("_:{}", self.attribute(element, "nodeID")?.trim_start_matches("_:")))
            }
            _ => Ok(self.resolve(self.attribute(element, "IRI")?)),
        }
    }

    /// The OWL API writes what is left of an IRI after the base, even after a base that ends in `#`.
    fn resolve(&self, iri: &str) -> String {
        match iri.find([':', '/', '#']).map(|at| iri.as_bytes()[at]) {
            Some(b':') => iri.into(),
            _ if self.base.ends_with('#') && !iri.starts_with('#') => [self.base.as_str(), iri].concat(),
            _ => self.base.resolve_unchecked(iri).into_inner(),
        }
    }

    fn axiom(&mut self, mut keyword: Keyword, element: &Element) -> Parsed<()> {
        let line = self.lines.at(element.start);
        let (annotations, first) = self.annotations(element)?;
        let mut parts = Vec::new();
        match keyword {
            Keyword::SubObjectPropertyOf if first.name == "ObjectPropertyChain" => {
                keyword = Keyword::ObjectPropertyChain;
                self.arguments(keyword, &mut parts)?;
            }
            Keyword::DLSafeRule => self.rule(first, &mut parts)?,
            _ => parts.push(self.part(keyword.shape().needs[0], &first)?),
        }
        if keyword != Keyword::DLSafeRule {
            self.arguments(keyword, &mut parts)?;
        }
        let axiom = Axiom::compose(keyword, &parts).ok_or_else(|| self.too_few(element))?;
        self.sink.add(axiom, line, annotations);
        Ok(())
    }

    fn rule(&mut self, first: Element<'t>, parts: &mut Vec<Part>) -> Parsed<()> {
        let mut next = Some(first);
        while let Some(side) = next {
            let known = parts.len();
            match side.name {
                "Body" | "Head" => self.arguments(Keyword::DLSafeRule, parts)?,
                _ => return Err(self.unexpected(&side, "<Body> or <Head>")),
            }
            parts[known..].iter_mut().filter(|_| side.name == "Head").for_each(Part::move_to_head);
            next = self.elements.child()?;
        }
        Ok(())
    }

    /// Adds the remaining children of the current element to the parts.
    fn arguments(&mut self, keyword: Keyword, parts: &mut Vec<Part>) -> Parsed<()> {
        while let Some(child) = self.elements.child()? {
            let in_key = (keyword == Keyword::HasKey && child.name == "DataProperty").then_some(Sort::Data);
            let sort =
                in_key.or(keyword.shape().sort_at(parts.len())).ok_or_else(|| self.unexpected(&child, "an end tag"))?;
            parts.push(self.part(sort, &child)?);
        }
        Ok(())
    }

    fn part(&mut self, sort: Sort, element: &Element) -> Parsed<Part> {
        let part = match (sort, element.name) {
            (Sort::Concept, "Class")
            | (Sort::Role, "ObjectProperty")
            | (Sort::Data, "DataProperty")
            | (Sort::Range | Sort::Symbol, "Datatype")
            | (Sort::Individual | Sort::ObjectArgument, "NamedIndividual" | "AnonymousIndividual") => {
                self.name(element).map(|name| self.sink.named(sort, &name))?
            }
            (Sort::ObjectArgument | Sort::DataArgument, "Variable") => {
                self.name(element).map(|name| Some(Part::Variable(self.sink.symbol(&name))))?
            }
            (Sort::Literal | Sort::DataArgument, "Literal") => {
                Some(self.with_value(element, |sink, value| sink.value(value))?)
            }
            (Sort::Facet, "FacetRestriction") => self.facet(element)?,
            (_, name) => match Keyword::from_name(name).filter(|keyword| keyword.shape().result == sort) {
                Some(keyword) => Some(self.nested(element, |reader| reader.compound(keyword, element))?),
                None => None,
            },
        };
        part.ok_or_else(|| self.unexpected(element, sort.description()))
    }

    fn facet(&mut self, element: &Element) -> Parsed<Option<Part>> {
        let (facet, value) = (self.attribute(element, "facet")?, self.child(element)?);
        let Part::Literal(value) = self.part(Sort::Literal, &value)? else { return Ok(None) };
        self.end().map(|()| Some(Part::Facet(self.sink.symbol(facet), value)))
    }

    fn compound(&mut self, keyword: Keyword, element: &Element) -> Parsed<Part> {
        let mut parts = Vec::new();
        if keyword == Keyword::BuiltInAtom {
            parts.push(Part::Symbol(self.sink.symbol(self.attribute(element, "IRI")?)));
        } else if keyword.shape().sort_at(0) == Some(Sort::Count) {
            parts.push(
                cardinality(self.attribute(element, "cardinality")?.trim())
                    .map_err(|error| self.fault(element, error))?,
            );
        }
        self.arguments(keyword, &mut parts)?;
        self.sink.terms().compose(keyword, &parts).ok_or_else(|| self.too_few(element))
    }
}
