(** The repaired bounds on the transient, and by how much the printed ones can be exceeded. *)

From Mpx Require Export Lemmas.Pumping.

Section Transient.
  Context {s : system} {q : quantities} (D : describes s q).
  Local Open Scope Q_scope.

  Lemma transient_by_pumping L (l : nat) : pumps s q L -> L == l -> transient q <= Qmax (onset q) L.
  Proof.
    intros pump E. assert (H : (transient q <= Nat.max (onset q) l)%nat).
    { apply (is_transient _ _ D). destruct (is_period _ _ D) as [(_ & start & H) _].
      refine (any_period _ _ (p_positive D) _ H). apply (periodic_by_pumping D pump).
      - apply (is_onset _ _ D). lia.
      - rewrite E. apply of_nat_le. lia. }
    rewrite E. apply Q.max_le_iff. rewrite <- !of_nat_le. lia.
  Qed.

  Lemma transient_explorative : transient q <= Qmax (onset q) (pump_e q).
  Proof.
    eapply (transient_by_pumping _ _ (pumps_explorative D)). unfold pump_e.
    rewrite (pump_count _ (d_c_positive D)), <- of_nat_add. reflexivity.
  Qed.

  Lemma transient_repetitive : transient q <= Qmax (onset q) (pump_r q).
  Proof. exact (transient_by_pumping _ _ (pumps_repetitive D) (pump_count _ (cr_c_positive D))). Qed.

  Lemma transient_square : transient q <= Qmax (onset q) (N q * N q).
  Proof. apply (transient_by_pumping _ (N q * N q) (pumps_square D)). now rewrite of_nat_mul. Qed.

  Lemma pump_range (d : nat) : (1 <= d)%nat ->
    2 * cd q <= (d - 1) * cr q + (d + 1) * cd q <= d - 1 + 2 * d * (N q - 1).
  Proof.
    intro L. pose proof (cr_at_most_N D) as L1. pose proof (cd_below_N D) as L2. to_Q L. to_Q L1. to_Q L2.
    pose proof (of_nat_nonneg (cr q)). pose proof (of_nat_nonneg (cd q)). split; nra.
  Qed.

  Lemma pump_e_range : 2 * cd q <= pump_e q <= pump_e_simple q.
  Proof. generalize (pump_range _ (d_c_positive D)) (of_nat_nonneg (ep_c q)). unfold pump_e, pump_e_simple. lra. Qed.

  Lemma pump_r_range : 2 * cd q <= pump_r q <= pump_r_simple q.
  Proof. exact (pump_range _ (cr_c_positive D)). Qed.

  Lemma pump_e_primitive : cyc_c q = 1%nat -> pump_e q == 2 * cd q + ep_c q.
  Proof. intro E. unfold pump_e. rewrite (d_c_primitive D E). change (of_nat 1) with 1. lra. Qed.

  Lemma pump_e_primitive_simple : cyc_c q = 1%nat -> pump_e q <= 2 * (N q - 1) + ep_c q.
  Proof. intros ->%pump_e_primitive. pose proof (cd_below_N D) as L. to_Q L. lra. Qed.

  Hypothesis finite : finite_vector s.

  Lemma with_safe {L} : transient q <= Qmax (onset q) L -> transient q <= Qmax (B_c_safe q) L.
  Proof. intro H. apply (Qle_trans _ _ _ H), Q.max_le_compat_r, (onset_below_safe D finite). Qed.

  Lemma with_simple_safe {L L'} : transient q <= Qmax (onset q) L -> L <= L' -> transient q <= Qmax (B_c_simple_safe q) L'.
  Proof. intros H%with_safe ?. apply (Qle_trans _ _ _ H), Q.max_le_compat; [apply (safe_below_simple D)|auto]. Qed.

  Lemma near_printed {L} : transient q <= Qmax (onset q) L -> 2 * cd q <= L -> transient q <= Qmax (B_c q) L + cd q.
  Proof.
    intros H%Q.max_le_iff ?. generalize (Q.le_max_l (B_c q) L) (Q.le_max_r (B_c q) L) (of_nat_nonneg (cd q)).
    destruct (onset_near_printed D finite) as [[? ?]|]; [|lra].
    assert (B : (onset q <= 2 * cd q)%nat) by (generalize (cd_positive D) (cd_nc_at_most_cd D); lia). to_Q B. lra.
  Qed.

  Lemma three_halves {L} : transient q <= Qmax (onset q) L -> 2 * cd q <= L -> transient q <= 3 / 2 * Qmax (B_c q) L.
  Proof. intros H B. generalize (near_printed H B) (Q.le_max_r (B_c q) L). change (3 / 2) with (3 # 2). lra. Qed.

  Lemma near_printed_simple {L L'} : transient q <= Qmax (onset q) L -> L <= L' -> 0 <= L' ->
    transient q <= Qmax (B_c_simple q) L' + N q.
  Proof.
    intros H B ?. generalize (with_simple_safe H B) (Q.le_max_l (B_c_simple q) L') (Q.le_max_r (B_c_simple q) L').
    pose proof (free_and_critical D) as F. pose proof (cr_c_positive D) as C. to_Q F. to_Q C.
    pose proof (of_nat_nonneg (N_nc q)). pose proof (ceil_below (simple_critical_bound q (Qmax (up q) 0))).
    assert (simple_critical_bound q (Qmax (up q) 0) <= B_c_simple q + (N q - 1)).
    { unfold B_c_simple, simple_critical_bound, over_gap. destruct (rho_nc q) as [r|] eqn:E; [|lra].
      destruct (gap_range D E) as (? & ? & _). apply div_le; auto.
      rewrite Qmult_plus_distr_l with (z := rho q - r), (Qmult_comm (_ / _)), Qmult_div_r by lra.
      assert (Qmax (up q) 0 <= up q + (rho q - r)) by (apply Q.max_lub; lra). nra. }
    intros [[|]%Q.max_le_iff|]%Q.max_le_iff; lra.
  Qed.

  (** An excess of [c] over a bound that is at least [m] is a factor of at most (m + c)/m. *)
  Lemma as_factor {t B c k} m : t <= B + c -> 0 < m <= B -> 0 <= c -> k == (m + c) / m -> t <= k * B.
  Proof. intros ? ? ? E. assert (k * m == m + c) by (rewrite E; field; lra). assert (1 <= k) by nra. nra. Qed.

  Lemma N_positive : 1 <= N q.
  Proof. pose proof (cd_below_N D). apply (of_nat_le 1). lia. Qed.

  Lemma factor_square : transient q <= (N q * N q + N q - 1) / (N q * N q) * B_ha q.
  Proof.
    pose proof (cd_below_N D) as C. to_Q C. pose proof N_positive.
    apply (as_factor (c := N q - 1) (N q * N q)); [|split; [nra|apply Q.le_max_r]|lra|field; lra].
    pose proof (near_printed transient_square ltac:(nra)). unfold B_ha. lra.
  Qed.

  Lemma factor_square_simple : transient q <= (N q + 1) / N q * Qmax (B_c_simple q) (N q * N q).
  Proof.
    pose proof N_positive. apply (as_factor (c := N q) (N q * N q)); [|split; [nra|apply Q.le_max_r]|lra|field; lra].
    apply (near_printed_simple transient_square); nra.
  Qed.

  Lemma factor_simple {L L'} : transient q <= Qmax (onset q) L -> L <= L' -> 2 <= N q -> 2 * N q - 2 <= L' ->
    transient q <= (3 * N q - 2) / (2 * N q - 2) * Qmax (B_c_simple q) L'.
  Proof.
    intros H ? ? ?. pose proof (Q.le_max_r (B_c_simple q) L').
    apply (as_factor (c := N q) (2 * N q - 2)); [apply (near_printed_simple H)|..|field]; lra.
  Qed.

  Lemma factor_pump_simple : 2 <= N q ->
    transient q <= (3 * N q - 2) / (2 * N q - 2) * Qmax (B_c_simple q) (pump_e_simple q) /\
    transient q <= (3 * N q - 2) / (2 * N q - 2) * Qmax (B_c_simple q) (pump_r_simple q).
  Proof.
    intro. pose proof (d_c_positive D) as L1. pose proof (cr_c_positive D) as L2. to_Q L1. to_Q L2.
    pose proof (of_nat_nonneg (ep_c q)). split.
    - apply (factor_simple transient_explorative (proj2 pump_e_range)); auto. unfold pump_e_simple. nra.
    - apply (factor_simple transient_repetitive (proj2 pump_r_range)); auto. unfold pump_r_simple. nra.
  Qed.
End Transient.
