//! Prints the rules as Lean definitions. An argument names repairs to undo, as `--as-printed` does.

use kgroup_rules::{Switches, UnknownName, lean};

fn main() -> Result<(), UnknownName> {
    let printed = std::env::args().nth(1).map(|list| list.parse::<Switches>()).transpose()?;
    print!("{}", lean(printed.unwrap_or_default()));
    Ok(())
}
