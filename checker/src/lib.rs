//! Verifies certificates against an instance. It shares no code with the engine.
