//! And-gates with negated edges. Constants fold away, and equal gates are built once.

use std::{
    cell::{Ref, RefCell},
    ops::{BitAnd, BitOr, Not},
};

use rustc_hash::FxHashMap;

/// Twice a node's number, plus one if it is negated.
pub(super) type Literal = u32;

const TRUE: Literal = 0;
const FALSE: Literal = 1;
/// Any odd number with well-mixed bits would do.
const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

/// The nodes of a circuit, each after its parts.
#[derive(Default)]
pub(super) struct Nodes {
    /// For each, whether it is a gate and where its parts lie.
    spans: Vec<(bool, u32, u32)>,
    parts: Vec<Literal>,
    /// A gate for each hash of parts.
    gates: FxHashMap<u64, Literal>,
}

impl Nodes {
    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    /// Whether the node of `literal` is a gate, and its parts. A gate is their conjunction. Any
    /// other node is an input: free, except that it is true whenever its one part is.
    pub(super) fn get(&self, literal: Literal) -> (bool, &[Literal]) {
        let (is_gate, start, end) = self.spans[literal as usize / 2];
        (is_gate, &self.parts[start as usize..end as usize])
    }

    fn push(&mut self, is_gate: bool, parts: &[Literal]) -> Literal {
        let start = self.parts.len() as u32;
        self.parts.extend_from_slice(parts);
        self.spans.push((is_gate, start, self.parts.len() as u32));
        2 * (self.len() as Literal - 1)
    }

    /// Appends to `text` the nodes under `literal` that have no place in it yet, and returns the
    /// literal with its node's place for a number.
    fn write(&self, literal: Literal, places: &mut [u32], text: &mut Vec<u32>) -> u32 {
        let (index, (is_gate, parts)) = (literal as usize / 2, self.get(literal));
        if places[index] == 0 {
            parts.iter().for_each(|&part| _ = self.write(part, places, text));
            text.push(2 * parts.len() as u32 + u32::from(is_gate));
            text.extend(parts.iter().map(|&part| 2 * places[part as usize / 2] + (part & 1)));
            places[index] = text.len() as u32;
        }
        2 * places[index] + (literal & 1)
    }
}

/// Owns the gates that [`Bit`]s point to.
pub(crate) struct Circuit(RefCell<Nodes>);

impl Circuit {
    pub(crate) fn new() -> Self {
        let mut nodes = Nodes::default();
        nodes.push(true, &[]);
        Self(nodes.into())
    }

    /// A bit that the solver chooses.
    pub(crate) fn input(&self) -> Bit<'_> {
        self.input_implied_by(Bit::FALSE)
    }

    pub(super) fn input_implied_by(&self, cause: Bit) -> Bit<'_> {
        Bit { circuit: Some(self), literal: self.0.borrow_mut().push(false, &[cause.literal]) }
    }

    pub(super) fn nodes(&self) -> Ref<'_, Nodes> {
        self.0.borrow()
    }

    /// The nodes that `bits` depend on, written out under new numbers. Bits of the same shape are
    /// the same functions of their inputs.
    pub(super) fn shape(&self, bits: &[Bit]) -> Vec<u32> {
        let nodes = self.nodes();
        let (mut places, mut text) = (vec![0; nodes.len()], Vec::new());
        let roots = bits.iter().map(|bit| nodes.write(bit.literal, &mut places, &mut text));
        [vec![bits.len() as u32], roots.collect(), text].concat()
    }

    /// `literals` are sorted, distinct and not constant.
    fn gate(&self, literals: &[Literal]) -> Bit<'_> {
        if literals.windows(2).any(|pair| pair[0] ^ 1 == pair[1]) {
            return Bit::FALSE;
        } else if let [literal] = *literals {
            return Bit { circuit: Some(self), literal };
        }
        let nodes = &mut *self.0.borrow_mut();
        // The hash is the same on every platform, and so then is the circuit.
        let mix = |hash: u64, &part| (hash.rotate_left(27) ^ u64::from(part)).wrapping_mul(ODD);
        let new = 2 * nodes.len() as Literal;
        let old = *nodes.gates.entry(literals.iter().fold(0, mix)).or_insert(new);
        let is_built = old != new && nodes.get(old).1.iter().eq(literals);
        let literal = if is_built { old } else { nodes.push(true, literals) };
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
