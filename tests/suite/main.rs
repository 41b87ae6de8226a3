//! All integration tests, in one binary so that they are linked once.

mod cells;
mod command_line;
mod cycles;
mod differential;
mod endings;
mod examples;
mod files;
mod gallery;
mod input;
mod interrupts;
mod layers;
mod limits;
mod machine_code;
mod manual;
mod notebooks;
mod parallel;
mod progress;
mod prompt;
mod readers;
mod report;
mod saving;
mod solve;
mod system;
mod terminal;
