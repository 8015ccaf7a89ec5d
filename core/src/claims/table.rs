//! The built-in claims. A new bound is one new row: `exact`, `search`, the SMT encoding and the
//! reference page all read it from here.
//!
//! A printed bound stands as printed, also where it is false. Its repair is a row of its own,
//! whose id ends in `-safe`.

/// Id, source in the paper, claim, and the condition under which it applies (empty for always).
#[rustfmt::skip]
pub(super) const ROWS: &[[&str; 4]] = &[
    ["critical", "Thm 2", "onset <= B_c", ""],
    ["critical-simple", "Cor 1", "onset <= B_c_simple", ""],
    ["critical-order", "Cor 1", "B_c <= B_c_simple", ""],
    ["critical-safe", "Thm 2, repaired", "onset <= B_c_safe", ""],
    ["critical-simple-safe", "Cor 1, repaired", "onset <= B_c_simple_safe", ""],
    ["penalty", "Thm 3", "ep <= (2*girth*N - girth)/cyc - 2*girth + cyc", ""],
    ["denardo", "Lem 14, extended in §4.2", "ep <= N + (N - 2)*girth", ""],
    ["explorative-primitive", "Thm 4", "transient <= max(B_c, 2*cd + ep_c)", "cyc_c == 1"],
    ["explorative-primitive-simple", "Cor 2", "transient <= max(B_c_simple, 2*(N - 1) + ep_c)", "cyc_c == 1"],
    ["explorative", "Thm 5", "transient <= B_e", ""],
    ["explorative-simple", "Cor 3", "transient <= max(B_c_simple, pump_e_simple)", ""],
    ["explorative-safe", "Thm 5, repaired", "transient <= max(B_c_safe, pump_e)", ""],
    ["explorative-simple-safe", "Cor 3, repaired", "transient <= max(B_c_simple_safe, pump_e_simple)", ""],
    ["repetitive", "Thm 6", "transient <= B_r", ""],
    ["repetitive-simple", "Cor 4", "transient <= max(B_c_simple, pump_r_simple)", ""],
    ["repetitive-safe", "Thm 6, repaired", "transient <= max(B_c_safe, pump_r)", ""],
    ["repetitive-simple-safe", "Cor 4, repaired", "transient <= max(B_c_simple_safe, pump_r_simple)", ""],
    ["repetitive-ha", "Thm 8", "transient <= B_ha", ""],
    ["repetitive-ha-simple", "Cor 5", "transient <= max(B_c_simple, N*N)", ""],
    ["repetitive-ha-safe", "Thm 8, repaired", "transient <= max(B_c_safe, N*N)", ""],
    ["repetitive-ha-simple-safe", "Cor 5, repaired", "transient <= max(B_c_simple_safe, N*N)", ""],
    ["mu", "Lem 27", "mu <= (w_max - rho)*cd + low*(2*cd + ep + d_c - 1)", ""],
    ["mu-simple", "Cor 6", "mu <= mu_simple", ""],
    ["matrix-system", "Thm 9", "matrix_transient <= max(B_ms, mu_transient)", ""],
    ["matrix", "Cor 7", "matrix_transient <= max(3*(N - 1) + ep + ep_c, min(pump_e_simple, pump_r_simple, N*N), (mu_simple + (up + low)*(N - 1))/gap)", ""],
    ["matrix-safe", "Cor 7, repaired", "matrix_transient <= max(3*(N - 1) + ep + ep_c, min(pump_e_simple, pump_r_simple, N*N), ceil((mu_simple + (max(up, 0) + low)*(N - 1))/gap))", ""],
    ["matrix-simple", "§8.1.4", "matrix_transient <= max((N - 1)*(2*spread + low*(N + 2))/gap, N*N)", ""],
    ["even-rajsbaum", "§8.1.1", "transient <= N*(norm_v + spread*(N - 1))/f + N - 1 + N + 2*N*N", "natural == 1"],
    ["even-rajsbaum-order", "§8.1.1", "B_c <= N*(norm_v + spread*(N - 1))/f + N - 1", ""],
    ["even-rajsbaum-gap", "§8.1.1", "f <= N*gap", "rho_nc > -inf"],
    ["hartmann-arguelles", "§8.1.2", "transient <= max((norm_v + N*spread)/gap_0, 2*N*N)", "gap_0 > 0"],
    ["hartmann-arguelles-improved", "§8.1.2", "transient <= max((norm_v + N*spread)/gap_0, N*N)", "gap_0 > 0"],
    ["hartmann-arguelles-matrix", "§8.1.2", "matrix_transient <= 2*N*N*spread/gap_0", "gap_0 > 0"],
    ["soto", "§8.1.3", "transient <= max((norm_v + N*spread)/(rho - rho_1), 2*N*N)", ""],
    ["soto-matrix", "§8.1.3", "matrix_transient <= max(N*N*spread/(rho - rho_1), 2*N*N)", ""],
    ["soto-order", "§8.1.3", "B_c <= (norm_v + N*spread)/(rho - rho_1)", ""],
    ["soto-improved", "§8.1.3", "max(B_c_simple, N*N) <= max((norm_v + N*spread)/(rho - rho_1), 2*N*N)", ""],
    ["integer-gap", "§8.2", "1/gap <= gcd_c*cr_nc", "integer == 1 and rho_nc > -inf"],
    ["integer-gap-simple", "§8.2", "1/gap <= N*N/4", "integer == 1 and rho_nc > -inf"],
    // These follow arXiv:1310.2475, 1307.3716 and 2005.05390, but are not checked against their text.
    ["csr-wielandt", "CSR, unchecked", "max(T1, T1_ha, T1_ct) <= if(N == 1, 0, (N - 1)^2 + 1)", ""],
    ["csr-schwarz", "CSR, unchecked", "max(T1, T1_ha) <= cyc*if(floor(N/cyc) == 1, 0, (floor(N/cyc) - 1)^2 + 1) + N - cyc*floor(N/cyc)", ""],
    ["csr-dulmage-mendelsohn", "CSR, unchecked", "max(T1, T1_ha) <= girth_c*(N - 2) + N", ""],
    ["csr-kim", "CSR, unchecked", "max(T1, T1_ha) <= girth_c*(floor(N/cyc) - 2) + N", ""],
    ["csr-repetitive", "CSR, unchecked", "max(T1, T1_ha) <= (girth_c - 1)*(cr - 1) + (girth_c + 1)*cd", ""],
    ["csr-explorative", "CSR, unchecked", "max(T1, T1_ha) <= (d_c - 1)*(cr - 1) + (d_c + 1)*cd + ep_c", ""],
    ["csr-critical", "CSR, unchecked", "critical_transient <= girth_c*(floor(N/cyc) - 2) + N", ""],
    ["csr-domination", "CSR, unchecked", "T2 <= ceil((((d_c - 1)*cr + (d_c + 1)*cd)*low + cd_nc*(w_max_nc - rho_nc))/gap)", "rho_nc > -inf"],
    ["csr-domination-vector", "CSR, unchecked", "T2_v_ha <= ceil((norm_v + (N - 1)*spread)/(rho - rho_0))", "rho_0 > -inf"],
];

/// The bounds on Full Reversal, which `mpx reversal` judges. Routing has `rho == 0`, and a tree
/// `cr <= 2`.
#[rustfmt::skip]
pub(super) const REVERSAL_ROWS: &[[&str; 4]] = &[
    ["routing", "§8.3", "transient <= (N - 1)^2", "rho == 0"],
    ["routing-tree", "§8.3", "transient <= 2*(N - 1)", "rho == 0 and cr <= 2"],
    ["scheduling", "§8.3", "B_c <= N^2*(N - 1)/4", "rho < 0"],
    ["scheduling-tree", "§8.3", "B_e <= 6*(N - 3)", "rho < 0 and cr <= 2"],
    ["scheduling-tree-safe", "§8.3, repaired", "B_e <= 6*(N - 1)", "rho < 0 and cr <= 2"],
];
