//! Short forms of Cranelift's instructions. Nearly every value is a word of 64 bits.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, Block, BlockArg, InstBuilder, InstBuilderBase, MemFlagsData, Value};
use cranelift_codegen::isa::CallConv;

use crate::runtime::jit::layout::VALUE;

/// An address, in two parts that one machine instruction can add.
#[derive(Clone, Copy)]
pub struct Place {
    pub base: Value,
    pub offset: i32,
}

impl Place {
    pub fn new(base: Value, offset: i32) -> Place {
        Place { base, offset }
    }

    pub fn plus(self, offset: i32) -> Place {
        Place { offset: self.offset + offset, ..self }
    }
}

pub struct Builder {
    pub function: ir::Function,
    /// Instructions go to its end.
    pub block: Block,
    pub parameters: [Value; 3],
    homes: ir::StackSlot,
    /// For arguments and spilled words, from when they are written until the next call.
    scratch: ir::StackSlot,
    /// Of helpers, by their number of parameters.
    signatures: [Option<ir::SigRef>; 5],
    /// What `load_once` has read, and the block at whose end it still holds.
    loaded: (Vec<(Place, Value)>, Block),
}

fn signature(convention: CallConv, parameters: usize) -> ir::Signature {
    let word = AbiParam::new(I64);
    ir::Signature { params: vec![word; parameters], returns: vec![word], call_conv: convention }
}

/// Appends one instruction.
pub struct Appender<'a>(&'a mut ir::Function, Block);

impl<'a> InstBuilderBase<'a> for Appender<'a> {
    fn data_flow_graph(&self) -> &ir::DataFlowGraph {
        &self.0.dfg
    }

    fn data_flow_graph_mut(&mut self) -> &mut ir::DataFlowGraph {
        &mut self.0.dfg
    }

    fn build(self, data: ir::InstructionData, of: ir::Type) -> (ir::Inst, &'a mut ir::DataFlowGraph) {
        let instruction = self.0.dfg.make_inst(data);
        self.0.dfg.make_inst_results(instruction, of);
        self.0.layout.append_inst(instruction, self.1);
        (instruction, &mut self.0.dfg)
    }

    fn build_aux_inst(&mut self, data: ir::InstructionData, of: ir::Type) -> ir::Inst {
        Appender(self.0, self.1).build(data, of).0
    }
}

macro_rules! with_constant {
    ($($name:ident: $instruction:ident;)+) => {$(
        pub fn $name(&mut self, left: Value, right: i64) -> Value {
            let right = self.word(right);
            self.ins().$instruction(left, right)
        }
    )+};
}

impl Builder {
    pub fn new(convention: CallConv) -> Builder {
        let mut function = ir::Function::with_name_signature(ir::UserFuncName::default(), signature(convention, 3));
        let block = function.dfg.make_block();
        FuncCursor::new(&mut function).insert_block(block);
        let parameters = [(); 3].map(|()| function.dfg.append_block_param(block, I64));
        let area = ir::StackSlotData::new(ir::StackSlotKind::ExplicitSlot, 8, 3);
        let [homes, scratch] = [(); 2].map(|()| function.create_sized_stack_slot(area.clone()));
        Builder { function, block, parameters, homes, scratch, signatures: [None; 5], loaded: (Vec::new(), block) }
    }

    pub fn ins(&mut self) -> Appender<'_> {
        Appender(&mut self.function, self.block)
    }

    pub fn new_block(&mut self) -> Block {
        let block = self.function.dfg.make_block();
        self.function.layout.append_block(block);
        block
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.new_block();
        self.function.layout.set_cold(block);
        block
    }

    pub fn jump(&mut self, target: Block, arguments: &[Value]) {
        let arguments: Vec<BlockArg> = arguments.iter().copied().map(BlockArg::Value).collect();
        self.ins().jump(target, &arguments);
    }

    /// Goes on in a new block if `condition` is `expected`, and gives the cold block for the other case.
    pub fn expect(&mut self, condition: Value, expected: bool) -> Block {
        let rare = self.cold_block();
        self.expect_or(condition, expected, rare);
        rare
    }

    pub fn expect_or(&mut self, condition: Value, expected: bool, rare: Block) {
        let usual = self.new_block();
        let (then, otherwise) = if expected { (usual, rare) } else { (rare, usual) };
        self.ins().brif(condition, then, &[], otherwise, &[]);
        if self.loaded.1 == self.block {
            self.loaded.1 = usual;
        }
        self.block = usual;
    }

    /// Calls a helper in a case that is rare, and goes on either way.
    pub fn call_unless(&mut self, condition: Value, helper: *const (), arguments: &[Value]) {
        let rare = self.expect(condition, true);
        let usual = std::mem::replace(&mut self.block, rare);
        self.call(helper, arguments);
        self.jump(usual, &[]);
        self.block = usual;
    }

    /// The result of a helper that has none must not be used.
    pub fn call(&mut self, helper: *const (), arguments: &[Value]) -> Value {
        let (convention, function, count) = (self.function.signature.call_conv, &mut self.function, arguments.len());
        let signature =
            *self.signatures[count].get_or_insert_with(|| function.import_signature(signature(convention, count)));
        self.loaded.0.clear();
        let helper = self.address(helper);
        let call = self.ins().call_indirect(signature, helper, arguments);
        self.function.dfg.first_result(call)
    }

    pub fn word(&mut self, number: i64) -> Value {
        self.ins().iconst(I64, number)
    }

    pub fn address<T>(&mut self, pointer: *const T) -> Value {
        self.word(pointer.expose_provenance() as i64)
    }

    with_constant! {
        add: iadd;
        times: imul;
        and: band;
        or: bor;
        xor: bxor;
        shift_left: ishl;
        shift_right: ushr;
    }

    /// All ones for a negative word, and otherwise zero.
    pub fn sign(&mut self, word: Value) -> Value {
        let places = self.word(63);
        self.ins().sshr(word, places)
    }

    pub fn compare(&mut self, condition: IntCC, left: Value, right: i64) -> Value {
        let right = self.word(right);
        self.ins().icmp(condition, left, right)
    }

    pub fn is(&mut self, left: Value, right: i64) -> Value {
        self.compare(IntCC::Equal, left, right)
    }

    pub fn not(&mut self, truth: Value) -> Value {
        let zero = self.ins().iconst(ir::types::I8, 0);
        self.ins().icmp(IntCC::Equal, truth, zero)
    }

    pub fn load_as(&mut self, of: ir::Type, place: Place) -> Value {
        self.ins().load(of, MemFlagsData::trusted(), place.base, place.offset)
    }

    pub fn load(&mut self, base: Value, offset: i32) -> Value {
        self.load_as(I64, Place { base, offset })
    }

    /// Reads fewer bytes, as a word.
    pub fn load_part(&mut self, of: ir::Type, place: Place) -> Value {
        let (flags, builder) = (MemFlagsData::trusted(), self.ins());
        match of.bytes() {
            1 => builder.uload8(I64, flags, place.base, place.offset),
            2 => builder.uload16(I64, flags, place.base, place.offset),
            _ => builder.uload32(flags, place.base, place.offset),
        }
    }

    /// Reads a word of a home or a vector's header, unless that is known. Only calls, and stores with the same offset,
    /// may change the word.
    pub fn load_once(&mut self, place: Place) -> Value {
        if std::mem::replace(&mut self.loaded.1, self.block) != self.block {
            self.loaded.0.clear();
        }
        let graph = &self.function.dfg;
        let fixed = |base| {
            let data = graph.insts[graph.value_def(base).inst()?];
            matches!(data.opcode(), ir::Opcode::Iconst | ir::Opcode::StackAddr).then_some(data)
        };
        let is_same = |known: &Place| {
            known.offset == place.offset
                && (known.base == place.base || fixed(known.base).is_some_and(|it| Some(it) == fixed(place.base)))
        };
        if let Some(&(_, word)) = self.loaded.0.iter().find(|it| is_same(&it.0)) {
            return word;
        }
        let word = self.load_as(I64, place);
        self.loaded.0.push((place, word));
        word
    }

    pub fn store(&mut self, place: Place, value: Value) {
        // Another block is a way out, or comes back only after a call.
        if self.loaded.1 == self.block {
            self.loaded.0.retain(|it| it.0.offset != place.offset);
        }
        self.ins().store(MemFlagsData::trusted(), value, place.base, place.offset);
    }

    /// The place of an item in an array.
    pub fn index(&mut self, items: Value, index: Value, size: i32) -> Place {
        let offset = self.times(index, size.into());
        Place::new(self.ins().iadd(items, offset), 0)
    }

    pub fn pointer_to(&mut self, place: Place) -> Value {
        self.add(place.base, place.offset.into())
    }

    pub fn homes(&mut self) -> Value {
        let homes = self.homes;
        self.ins().stack_addr(I64, homes, 0)
    }

    pub fn set_room_for_homes(&mut self, count: usize) {
        self.function.sized_stack_slots[self.homes].size = count.max(1) as u32 * VALUE as u32;
    }

    /// With room for a value there.
    pub fn scratch(&mut self, offset: i32) -> Place {
        let scratch = self.scratch;
        let size = &mut self.function.sized_stack_slots[scratch].size;
        *size = (*size).max((offset + VALUE) as u32);
        Place::new(self.ins().stack_addr(I64, scratch, 0), offset)
    }
}
