(** * The theorems

    Their words are defined in Definitions.v. [always] means: for every irreducible matrix of any size, with any
    rational weights, and every finite vector. A prime marks a repaired statement of docs/errata.md. *)

From Mpx Require Import Definitions Lemmas.Transient Lemmas.Counterexamples Lemmas.ClosedWalks.
Open Scope Q_scope.

(** ** As printed, these are false *)

Theorem theorem_2_is_false :
  ~ always (fun s q => forall n : nat, B_c q <= n -> heaviest_are_critical s (rho q) n).
Proof. now apply (refute_onset _ 1 negative_up_example); vm_compute. Qed.

Theorem corollary_1_is_false :
  ~ always (fun s q => forall n : nat, B_c_simple q <= n -> heaviest_are_critical s (rho q) n).
Proof. now apply (refute_onset _ 0 critical_order_example); vm_compute. Qed.

Theorem corollary_1_order_is_false : ~ always (fun _ q => B_c q <= B_c_simple q).
Proof. refuted_by critical_order_example. Qed.

Theorem theorem_4_is_false :
  ~ always (fun _ q => cyc_c q = 1%nat -> transient q <= Qmax (B_c q) (2 * cd q + ep_c q)).
Proof. refuted_by explorative_example. Qed.

Theorem theorem_5_is_false : ~ always (fun _ q => transient q <= B_e q).
Proof. refuted_by explorative_example. Qed.

Theorem theorem_6_is_false : ~ always (fun _ q => transient q <= B_r q).
Proof. refuted_by explorative_example. Qed.

Theorem theorem_7_is_false : ~ always (fun s q => forall C k i W j,
  walk (graph s) k C k -> C <> [] -> mean s C == rho q -> walk (graph s) i W j -> In k (nodes i W) ->
  (N q * N q <= length W)%nat -> shortens s q k (length C) i W j).
Proof. exact no_shortening. Qed.

Theorem theorem_8_is_false : ~ always (fun _ q => transient q <= B_ha q).
Proof. refuted_by repetitive_ha_example. Qed.

Theorem corollary_2_is_false :
  ~ always (fun _ q => cyc_c q = 1%nat -> transient q <= Qmax (B_c_simple q) (2 * (N q - 1) + ep_c q)).
Proof. refuted_by simple_example. Qed.

Theorem corollary_3_is_false : ~ always (fun _ q => transient q <= Qmax (B_c_simple q) (pump_e_simple q)).
Proof. refuted_by simple_example. Qed.

Theorem corollary_4_is_false : ~ always (fun _ q => transient q <= Qmax (B_c_simple q) (pump_r_simple q)).
Proof. refuted_by simple_example. Qed.

Theorem corollary_5_is_false : ~ always (fun _ q => transient q <= Qmax (B_c_simple q) (N q * N q)).
Proof. refuted_by simple_example. Qed.

(** ** The repairs *)

Theorem theorem_2' : always (fun _ q => onset q <= B_c_safe q).
Proof. exact @onset_below_safe. Qed.

Theorem corollary_1' : always (fun _ q => onset q <= B_c_safe q <= B_c_simple_safe q).
Proof. intros s q D F. exact (conj (onset_below_safe D F) (safe_below_simple D)). Qed.

Theorem theorem_7' : forall s q, has_parameters s q -> forall C k i W j,
  critical_cycle s (rho q) C -> In k (map snd C) -> walk (graph s) i W j -> In k (nodes i W) ->
  shortens s q k (length C) i W j.
Proof. exact @shortens_by_cycle. Qed.

Theorem pumping_lemma : forall s q, has_parameters s q ->
  pumps s q (pump_e q) /\ pumps s q (pump_r q) /\ pumps s q (N q * N q).
Proof. auto using pumps_explorative, pumps_repetitive, pumps_square. Qed.

(** This one allows −∞ in the vector. *)
Theorem transient_from_onset : forall s q, describes s q ->
  transient q <= Qmax (onset q) (pump_e q) /\ transient q <= Qmax (onset q) (pump_r q) /\
  transient q <= Qmax (onset q) (N q * N q).
Proof. intros s q D. exact (conj (transient_explorative D) (conj (transient_repetitive D) (transient_square D))). Qed.

Theorem theorem_4' :
  always (fun _ q => cyc_c q = 1%nat -> transient q <= Qmax (B_c_safe q) (2 * cd q + ep_c q)).
Proof. intros s q D F <-%(pump_e_primitive D). exact (with_safe D F (transient_explorative D)). Qed.

Theorem theorem_5' : always (fun _ q => transient q <= Qmax (B_c_safe q) (pump_e q)).
Proof. intros s q D F. exact (with_safe D F (transient_explorative D)). Qed.

Theorem theorem_6' : always (fun _ q => transient q <= Qmax (B_c_safe q) (pump_r q)).
Proof. intros s q D F. exact (with_safe D F (transient_repetitive D)). Qed.

Theorem theorem_8' : always (fun _ q => transient q <= Qmax (B_c_safe q) (N q * N q)).
Proof. intros s q D F. exact (with_safe D F (transient_square D)). Qed.

Theorem corollary_2' :
  always (fun _ q => cyc_c q = 1%nat -> transient q <= Qmax (B_c_simple_safe q) (2 * (N q - 1) + ep_c q)).
Proof. intros s q D F E. exact (with_simple_safe D F (transient_explorative D) (pump_e_primitive_simple D E)). Qed.

Theorem corollary_3' : always (fun _ q => transient q <= Qmax (B_c_simple_safe q) (pump_e_simple q)).
Proof. intros s q D F. apply (with_simple_safe D F (transient_explorative D)), (pump_e_range D). Qed.

Theorem corollary_4' : always (fun _ q => transient q <= Qmax (B_c_simple_safe q) (pump_r_simple q)).
Proof. intros s q D F. apply (with_simple_safe D F (transient_repetitive D)), (pump_r_range D). Qed.

Theorem corollary_5' : always (fun _ q => transient q <= Qmax (B_c_simple_safe q) (N q * N q)).
Proof. intros s q D F. apply (with_simple_safe D F (transient_square D)), Qle_refl. Qed.

(** ** By what factor the printed bounds can be exceeded *)

Theorem onset_near_B_c : always (fun _ q => (onset q <= 1 + cd_nc q)%nat \/ onset q < B_c q + cd q).
Proof. intros s q D F. destruct (onset_near_printed D F) as [[]|]; auto. Qed.

Theorem explorative_three_halves : always (fun _ q => transient q <= 3 / 2 * B_e q).
Proof. intros s q D F. apply (three_halves D F (transient_explorative D)), (pump_e_range D). Qed.

Theorem repetitive_three_halves : always (fun _ q => transient q <= 3 / 2 * B_r q).
Proof. intros s q D F. apply (three_halves D F (transient_repetitive D)), (pump_r_range D). Qed.

Theorem theorem_8_factor : always (fun _ q => transient q <= (N q * N q + N q - 1) / (N q * N q) * B_ha q).
Proof. exact @factor_square. Qed.

Theorem corollaries_3_and_4_factor : always (fun _ q => 2 <= N q ->
  transient q <= (3 * N q - 2) / (2 * N q - 2) * Qmax (B_c_simple q) (pump_e_simple q) /\
  transient q <= (3 * N q - 2) / (2 * N q - 2) * Qmax (B_c_simple q) (pump_r_simple q)).
Proof. exact @factor_pump_simple. Qed.

Theorem corollary_5_factor : always (fun _ q => transient q <= (N q + 1) / N q * Qmax (B_c_simple q) (N q * N q)).
Proof. exact @factor_square_simple. Qed.

(** ** The definitions are the paper's *)

(** So [always] leaves out no system. In particular the orbit does become periodic. *)
Theorem quantities_exist : forall s, irreducible s -> finite_vector s -> exists q, describes s q.
Proof. exact existence. Qed.

Theorem orbit_is_heaviest_walk : forall s n i, (i < size s)%nat ->
  supremum (fun '(W, j) => walk (graph s) i W j /\ length W = n /\ v s j <> None)
           (fun '(W, j) => weight s W + value (v s j)) (x s n i).
Proof. exact x_supremum. Qed.

(** The paper takes closed walks where Definitions.v takes cycles. *)
Theorem closed_walks_give_the_same_rate : forall s G r,
  maximum (cycle G) (mean s) r -> maximum (closed_walk G) (mean s) r.
Proof. exact rate_of_closed_walks. Qed.

Theorem closed_walks_give_the_same_critical_graph : forall s r e, maximum (cycle (graph s)) (mean s) r ->
  critical_graph s r e <-> exists W, closed_walk (graph s) W /\ mean s W == r /\ In e W.
Proof. exact critical_by_closed_walks. Qed.

Theorem closed_walks_give_the_same_cyclicity : forall G k c,
  cyclicity G k c -> is_gcd (closed_walk_of_length G k) c.
Proof. exact cyclicity_by_closed_walks. Qed.
