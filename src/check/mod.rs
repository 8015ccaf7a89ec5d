//! Confirms the values of the engine by routes that share no code with it.
