//! Finds in naga's IR what FXC would refuse or take long over. FXC is the compiler that wgpu uses on Direct3D 12 unless the
//! app ships DXC. The codes are those of Microsoft's "HLSL errors and warnings". `tests/windows` runs FXC itself.

use naga::valid::{FunctionInfo, ModuleInfo};
use naga::{AddressSpace, Block, Expression, Function, Handle, Module, SampleLevel, Statement, TypeInner};

/// The most expressions that a shader may have once every call is inlined, as FXC does. Its time grows faster than this count.
/// The largest sampler has 10,000 and takes under a second.
pub const MOST_EXPRESSIONS: usize = 15_000;

/// X4505: a shader has 4,096 registers of four words, for all its variables.
const MOST_VARIABLE_BYTES: u32 = 4096 * 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    /// X3500: only a plain array can be stored to at a computed index, and not a vector, a matrix or a struct's array. In
    /// a loop FXC tries to unroll first, and gives X3511 if it cannot.
    ComputedStore,
    /// X4014 and X3511: a derivative cannot be taken in a loop whose length may differ between pixels.
    DerivativeInLoop,
    /// X3663 and X4026: a barrier must be where FXC can prove that every thread arrives.
    BarrierInBranch,
    /// X3708: `continue` cannot be used in a `switch`.
    ContinueInSwitch,
    /// X4505.
    TooManyRegisters,
}

/// Where a statement stands.
#[derive(Clone, Copy, Default)]
struct Within {
    a_loop: bool,
    a_branch: bool,
    /// A switch is nearer than any loop.
    a_switch: bool,
}

/// What a function has, with all that it calls.
#[derive(Clone, Copy, Default)]
struct Summary {
    has_derivative: bool,
    has_barrier: bool,
    expressions: usize,
}

struct Walk<'a> {
    module: &'a Module,
    function: &'a Function,
    info: &'a FunctionInfo,
    /// Those of the functions before this one, which are all that it may call.
    callees: &'a [Summary],
    summary: Summary,
    refusals: &'a mut Vec<(Refusal, String)>,
}

impl Walk<'_> {
    fn refuse_if(&mut self, condition: bool, refusal: Refusal) {
        self.refusals.extend(condition.then(|| (refusal, self.function.name.clone().unwrap_or_default())));
    }

    fn block(&mut self, block: &Block, within: Within) {
        block.iter().for_each(|statement| self.statement(statement, within));
    }

    fn statement(&mut self, statement: &Statement, within: Within) {
        match statement {
            Statement::Emit(range) => {
                let has_derivative =
                    range.clone().any(|handle| is_derivative(&self.function.expressions[handle]));
                self.include(
                    Summary { has_derivative, has_barrier: false, expressions: range.clone().count() },
                    within,
                );
            }
            Statement::Call { function, .. } => self.include(self.callees[function.index()], within),
            Statement::ControlBarrier(_) => {
                self.include(Summary { has_barrier: true, ..Summary::default() }, within)
            }
            Statement::Store { pointer, .. } => {
                self.refuse_if(self.is_computed_store(*pointer), Refusal::ComputedStore)
            }
            Statement::Continue => self.refuse_if(within.a_switch, Refusal::ContinueInSwitch),
            Statement::Block(block) => self.block(block, within),
            Statement::If { accept, reject, .. } => {
                for block in [accept, reject] {
                    self.block(block, Within { a_branch: true, ..within });
                }
            }
            Statement::Loop { body, continuing, .. } => {
                for block in [body, continuing] {
                    self.block(block, Within { a_loop: true, a_branch: true, a_switch: false });
                }
            }
            Statement::Switch { cases, .. } => {
                for case in cases {
                    self.block(&case.body, Within { a_branch: true, a_switch: true, ..within });
                }
            }
            _ => {}
        }
    }

    fn include(&mut self, part: Summary, within: Within) {
        self.refuse_if(part.has_derivative && within.a_loop, Refusal::DerivativeInLoop);
        self.refuse_if(part.has_barrier && within.a_branch, Refusal::BarrierInBranch);
        self.summary.has_derivative |= part.has_derivative;
        self.summary.has_barrier |= part.has_barrier;
        self.summary.expressions += part.expressions;
    }

    /// Follows a pointer from its last step back to its variable.
    fn is_computed_store(&self, mut pointer: Handle<Expression>) -> bool {
        let type_of = |pointer: Handle<Expression>| self.info[pointer].ty.inner_with(&self.module.types);
        // A buffer is addressed by bytes, at any index.
        if matches!(type_of(pointer).pointer_space(), Some(AddressSpace::Storage { .. })) {
            return false;
        }
        let mut is_after_computed_index = false;
        loop {
            let (base, is_computed) = match self.function.expressions[pointer] {
                Expression::Access { base, .. } => (base, true),
                Expression::AccessIndex { base, .. } => (base, false),
                _ => return false,
            };
            let indexed = type_of(base).pointer_base_type().unwrap();
            match indexed.inner_with(&self.module.types) {
                TypeInner::Vector { .. } | TypeInner::Matrix { .. } if is_computed => return true,
                TypeInner::Struct { .. } if is_after_computed_index => return true,
                _ => (pointer, is_after_computed_index) = (base, is_after_computed_index || is_computed),
            }
        }
    }
}

fn is_derivative(expression: &Expression) -> bool {
    use Expression::{Derivative, ImageSample};
    matches!(
        expression,
        Derivative { .. } | ImageSample { level: SampleLevel::Auto | SampleLevel::Bias(_), .. }
    )
}

pub struct Verdict {
    /// Each with the function that has it.
    pub refusals: Vec<(Refusal, String)>,
    /// Those of the largest entry point, with every call inlined.
    pub expressions: usize,
}

pub fn verdict(module: &Module, info: &ModuleInfo) -> Verdict {
    let functions = module.functions.iter().map(|(handle, function)| (function, &info[handle]));
    let entries =
        module.entry_points.iter().enumerate().map(|(at, entry)| (&entry.function, info.get_entry_point(at)));
    let bytes_of = |ty: Handle<naga::Type>| module.types[ty].inner.size(module.to_ctx());
    let private =
        module.global_variables.iter().filter(|(_, variable)| variable.space == AddressSpace::Private);
    let private_bytes: u32 = private.map(|(_, variable)| bytes_of(variable.ty)).sum();
    let (mut summaries, mut refusals) = (Vec::new(), Vec::new());
    for (function, info) in functions.chain(entries) {
        let summary = Summary::default();
        let mut walk = Walk { module, function, info, callees: &summaries, summary, refusals: &mut refusals };
        walk.block(&function.body, Within::default());
        let local_bytes: u32 =
            function.local_variables.iter().map(|(_, variable)| bytes_of(variable.ty)).sum();
        walk.refuse_if(private_bytes + local_bytes > MOST_VARIABLE_BYTES, Refusal::TooManyRegisters);
        summaries.push(walk.summary);
    }
    let expressions = summaries[module.functions.len()..].iter().map(|summary| summary.expressions).max();
    Verdict { refusals, expressions: expressions.unwrap_or(0) }
}

#[test]
fn each_refusal_is_found_and_its_harmless_twin_is_not() {
    use Refusal::*;
    let declarations = "struct Holder { items: array<f32, 4> }
        var<private> vector: vec4f;
        @group(0) @binding(0) var<storage, read_write> stored: Holder;
        fn slope(x: f32) -> f32 { return dpdx(x); }";
    for (body, expected) in [
        ("vector[i] = 1.0;", Some(ComputedStore)),
        ("var matrix: mat2x2f; matrix[i].x = 1.0;", Some(ComputedStore)),
        ("var holder: Holder; holder.items[i] = 1.0;", Some(ComputedStore)),
        (
            "var vectors: array<vec4f, 4>; vectors[i].y = vector[i]; vector[2] = 1.0; stored.items[i] = 1.0;",
            None,
        ),
        ("for (var n = 0u; n < i; n++) { vector.x += slope(f32(n)); }", Some(DerivativeInLoop)),
        ("let step = slope(f32(i)); for (var n = 0u; n < i; n++) { vector.x += step; }", None),
        ("if i > 0u { storageBarrier(); }", Some(BarrierInBranch)),
        ("storageBarrier();", None),
        ("loop { switch i { case 0u: { continue; } default: {} } break; }", Some(ContinueInSwitch)),
        ("switch i { default: { for (var n = 0u; n < i; n++) { continue; } } }", None),
        ("var large: array<vec4f, 4097>; large[i].x = 1.0;", Some(TooManyRegisters)),
    ] {
        let (module, info) =
            crate::shaders::checked_by_naga(&format!("{declarations} fn tested(i: u32) {{ {body} }}"));
        let expected: Vec<_> = expected.map(|refusal| (refusal, "tested".to_owned())).into_iter().collect();
        assert_eq!(verdict(&module, &info).refusals, expected, "{body}");
    }
}
