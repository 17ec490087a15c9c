//! And-gates with negated edges. Constants fold away, and equal gates are built once.

use std::{
    cell::{Ref, RefCell},
    ops::{BitAnd, BitOr, Not},
    rc::Rc,
};

use rustc_hash::FxHashMap;

/// Twice a node's number, plus one if it is negated.
pub(super) type Literal = u32;

const TRUE: Literal = 0;
const FALSE: Literal = 1;

pub(super) enum Node {
    /// Free, except that it is true whenever this earlier literal is.
    Input(Literal),
    /// The conjunction of earlier literals.
    And(Rc<[Literal]>),
}

impl Node {
    pub(super) fn parts(&self) -> &[Literal] {
        match self {
            Self::Input(cause) => std::slice::from_ref(cause),
            Self::And(parts) => parts,
        }
    }
}

/// Owns the gates that [`Bit`]s point to.
pub(crate) struct Circuit {
    nodes: RefCell<Vec<Node>>,
    gates: RefCell<FxHashMap<Rc<[Literal]>, Literal>>,
}

impl Circuit {
    pub(crate) fn new() -> Self {
        Self { nodes: RefCell::new(vec![Node::And(Rc::new([]))]), gates: RefCell::default() }
    }

    /// A bit that the solver chooses.
    pub(crate) fn input(&self) -> Bit<'_> {
        self.input_implied_by(Bit::FALSE)
    }

    pub(super) fn input_implied_by(&self, cause: Bit) -> Bit<'_> {
        Bit { circuit: Some(self), literal: self.push(Node::Input(cause.literal)) }
    }

    pub(super) fn nodes(&self) -> Ref<'_, Vec<Node>> {
        self.nodes.borrow()
    }

    /// The nodes that `bits` depend on, written out under new numbers. Bits of the same shape are
    /// the same functions of their inputs.
    pub(super) fn shape(&self, bits: &[Bit]) -> Vec<u32> {
        /// Writes each node once: the number of its parts or a mark for an input, then the parts.
        fn write(nodes: &[Node], literal: Literal, places: &mut [u32], text: &mut Vec<u32>) -> u32 {
            let index = literal as usize / 2;
            if places[index] == 0 {
                let parts = nodes[index].parts();
                parts.iter().for_each(|&part| _ = write(nodes, part, places, text));
                text.push(if let Node::And(_) = nodes[index] {
                    parts.len() as u32
                } else {
                    u32::MAX
                });
                text.extend(parts.iter().map(|&part| 2 * places[part as usize / 2] + (part & 1)));
                places[index] = text.len() as u32;
            }
            2 * places[index] + (literal & 1)
        }
        let nodes = self.nodes();
        let (mut places, mut text) = (vec![0; nodes.len()], Vec::new());
        let roots = bits.iter().map(|bit| write(&nodes, bit.literal, &mut places, &mut text));
        [vec![bits.len() as u32], roots.collect(), text].concat()
    }

    fn push(&self, node: Node) -> Literal {
        let mut nodes = self.nodes.borrow_mut();
        nodes.push(node);
        2 * (nodes.len() as Literal - 1)
    }

    /// `literals` are sorted, distinct and not constant.
    fn gate(&self, literals: &[Literal]) -> Bit<'_> {
        if literals.windows(2).any(|pair| pair[0] ^ 1 == pair[1]) {
            return Bit::FALSE;
        }
        let mut gates = self.gates.borrow_mut();
        let literal = match (literals, gates.get(literals)) {
            (&[only], _) | (_, Some(&only)) => only,
            _ => {
                let literals = Rc::<[Literal]>::from(literals);
                let literal = self.push(Node::And(literals.clone()));
                gates.insert(literals, literal);
                literal
            }
        };
        Bit { circuit: Some(self), literal }
    }
}

/// A truth value that depends on the inputs of a circuit.
#[derive(Clone, Copy)]
pub(crate) struct Bit<'c> {
    /// `None` for the two constants.
    circuit: Option<&'c Circuit>,
    pub(super) literal: Literal,
}

impl Bit<'_> {
    pub(crate) const TRUE: Self = Self { circuit: None, literal: TRUE };
    pub(crate) const FALSE: Self = Self { circuit: None, literal: FALSE };

    pub(crate) fn implies(self, other: Self) -> Self {
        !self | other
    }

    pub(crate) fn iff(self, other: Self) -> Self {
        self.implies(other) & other.implies(self)
    }

    pub(crate) fn choose(self, then: Self, otherwise: Self) -> Self {
        if then == otherwise { then } else { (self & then) | (!self & otherwise) }
    }

    /// `self & rest()`, without building `rest` if `self` is the constant false.
    pub(crate) fn and_then(self, rest: impl FnOnce() -> Self) -> Self {
        if self == Self::FALSE { self } else { self & rest() }
    }
}

/// Whether two bits are the same gate.
impl PartialEq for Bit<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.literal == other.literal
    }
}

impl From<bool> for Bit<'_> {
    fn from(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

impl Not for Bit<'_> {
    type Output = Self;

    fn not(self) -> Self {
        Self { literal: self.literal ^ 1, ..self }
    }
}

impl BitAnd for Bit<'_> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        let (low, high) = if self.literal < other.literal { (self, other) } else { (other, self) };
        match low.circuit {
            Some(circuit) if low != high => circuit.gate(&[low.literal, high.literal]),
            _ if low == Self::TRUE => high,
            _ => low,
        }
    }
}

impl BitOr for Bit<'_> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        !(!self & !other)
    }
}

/// The conjunction. It stops reading at a constant false.
pub(crate) fn all<'c>(bits: impl IntoIterator<Item = Bit<'c>>) -> Bit<'c> {
    conjunction(&mut bits.into_iter())
}

/// The disjunction. It stops reading at a constant true.
pub(crate) fn any<'c>(bits: impl IntoIterator<Item = Bit<'c>>) -> Bit<'c> {
    !all(bits.into_iter().map(Not::not))
}

fn conjunction<'c>(bits: &mut dyn Iterator<Item = Bit<'c>>) -> Bit<'c> {
    let (mut owner, mut literals) = (None, Vec::new());
    for bit in bits {
        if bit == Bit::FALSE {
            return bit;
        } else if bit != Bit::TRUE {
            owner = bit.circuit;
            literals.push(bit.literal);
        }
    }
    literals.sort_unstable();
    literals.dedup();
    owner.map_or(Bit::TRUE, |circuit| circuit.gate(&literals))
}
