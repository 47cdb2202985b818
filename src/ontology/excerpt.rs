//! Walking over the entities of terms, and copying a few axioms into a small knowledge base.

use hashbrown::HashMap;

use super::{Axiom, Entity, Kb, Keyword, Kind, Part, Parts, Terms};

impl Terms {
    /// Visits every mention of an entity in the parts, the last first.
    pub fn for_each_entity(&self, mut waiting: Parts, mut visit: impl FnMut(Entity)) {
        while let Some(part) = waiting.pop() {
            match self.as_entity(part) {
                Some(entity) => visit(entity),
                None => waiting.extend(self.split(part).into_iter().flat_map(|split| split.1)),
            }
        }
    }
}

/// A knowledge base that has only the terms of the axioms that are copied into it.
pub(crate) struct Excerpt<'s> {
    source: &'s Terms,
    pub kb: Kb,
    copies: HashMap<Part, Part>,
}

impl<'s> Excerpt<'s> {
    pub fn new(source: &'s Terms) -> Self {
        Self { source, kb: Kb::default(), copies: HashMap::new() }
    }

    /// The axiom in the terms of the excerpt. It is not added.
    pub fn copy(&mut self, axiom: &Axiom) -> Axiom {
        let (keyword, parts) = axiom.split();
        Axiom::compose(keyword, &self.parts(parts)).expect("composing undoes splitting")
    }

    fn parts(&mut self, parts: Parts) -> Parts {
        parts.into_iter().map(|part| self.part(part)).collect()
    }

    fn part(&mut self, part: Part) -> Part {
        self.copies.get(&part).copied().unwrap_or_else(|| {
            let copy = match self.source.split(part) {
                Some((keyword, parts)) => self.compound(part, keyword, parts),
                None => self.leaf(part),
            };
            *self.copies.entry(part).or_insert(copy)
        })
    }

    fn compound(&mut self, original: Part, keyword: Keyword, parts: Parts) -> Part {
        let parts = self.parts(parts);
        let mut copy = self.kb.terms.compose(keyword, &parts).expect("composing undoes splitting");
        if matches!(original, Part::Head(_)) {
            copy.move_to_head();
        }
        copy
    }

    fn leaf(&mut self, part: Part) -> Part {
        let (source, terms) = (self.source, &mut self.kb.terms);
        let literal = |terms: &mut Terms, literal| {
            let (literal, text) = (source.literals[literal], |symbol| &source.symbols[symbol]);
            match literal.language {
                Some(language) => terms.text_literal(text(literal.lexical), text(language)),
                None => terms.typed_literal(text(literal.lexical), text(literal.datatype)),
            }
        };
        match (part, source.as_entity(part)) {
            (Part::Individual(individual), _) => {
                Part::Individual(terms.new_individual(source.is_anonymous(individual)))
            }
            (_, Some(entity)) if entity.is_built_in() => terms.entity_part(entity),
            (_, Some(Entity { kind: Kind::Class, .. })) => {
                let class = terms.new_class();
                Part::Concept(terms.class(class))
            }
            (Part::Role(_), _) => Part::Role(terms.new_property().role()),
            (Part::Data(_), _) => Part::Data(terms.new_data_property()),
            (Part::Range(_), _) => Part::Range(terms.datatype(source.iri_of(part).unwrap_or_default())),
            (Part::Literal(value), _) => Part::Literal(literal(terms, value)),
            (Part::Symbol(name), _) => Part::Symbol(terms.symbols.intern(&source.symbols[name])),
            (Part::Variable(name), _) => Part::Variable(terms.symbols.intern(&source.symbols[name])),
            (Part::Facet(facet, value), _) => {
                Part::Facet(terms.symbols.intern(&source.symbols[facet]), literal(terms, value))
            }
            _ => part,
        }
    }
}
