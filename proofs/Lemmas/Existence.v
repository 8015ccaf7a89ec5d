(** Every irreducible system with a finite vector has its quantities, so that no theorem holds for want of them. *)

From Mpx Require Export Lemmas.Pumping Lemmas.Computation.

Section Semigroup.
  Context {G : edge -> Prop} (k : nat).
  Notation closed := (closed_walk_of_length G k).

  (** Two closed walks at [k] differ in length by [d]. *)
  Definition difference d := exists a, closed a /\ closed (a + d).

  Lemma difference_gcd m n : difference m -> difference n -> difference (Nat.gcd m n).
  Proof.
    intros (a & ? & ?) (b & ? & ?). destruct m; [now exists b|].
    destruct (Nat.gcd_bezout_pos (S m) n) as (u & t & E); [lia|]. exists (u * a + t * (b + n)).
    replace (_ + Nat.gcd _ _) with (u * (a + S m) + t * b) by lia. auto using closed_add, closed_mul.
  Qed.

  Lemma difference_cyclicity l : (forall n, In n l -> difference n) -> difference (list_gcd l).
  Proof.
    rewrite <- Forall_forall. induction 1; [exists 0; split; apply closed_zero|now apply difference_gcd].
  Qed.

  Lemma difference_cycle {C j} : cycle G C -> In j (map snd C) -> reaches G k j -> reaches G j k -> difference (length C).
  Proof.
    intros H J (U & HU) (V & HV). destruct (cycle_rotate H J) as (D & HD & _ & ->%Permutation_length).
    exists (length (U ++ V)). split; [exists (U ++ V)|exists (U ++ D ++ V)]; split; eauto using walk_app.
    rewrite !app_length. lia.
  Qed.

  (** Lemma 13, without its threshold. *)
  Lemma large_multiples c l : difference c -> 0 < l -> closed l ->
    exists e, forall n, e <= n -> Nat.divide c n -> closed n.
  Proof.
    intros (a & ? & ?) L ?. exists (a * l + l * c). intros n E [u ->].
    pose proof (Nat.div_mod_eq u l) as U. assert (T : u mod l < l) by (apply Nat.mod_upper_bound; lia).
    revert U T. generalize (u / l) (u mod l). intros m t -> T. assert (a <= m * c) by nia.
    replace (_ * c) with ((m * c - a) * l + t * (a + c) + (l - t) * a) by nia. auto using closed_add, closed_mul.
  Qed.
End Semigroup.

Lemma explored_eventually s r : exists e, explored_from s r e.
Proof.
  assert (each : forall k, critical s r k -> exists e, forall n, e <= n ->
    Nat.divide (critical_cyclicity s r k) n -> closed_walk_of_length (critical_graph s r) k n).
  { intros k (C & [HC _] & ? & _)%critical_cycle_at.
    apply (large_multiples k _ (length C)); [|exact (cycle_length HC)|now exists C].
    apply difference_cyclicity.
    intros n (D & (HD & j & ? & ? & ?) & <-)%(lists_component_lengths _ _ (finite_critical s r)).
    now apply (difference_cycle k (j := j)). }
  assert (upto : forall m, exists e, forall k n, k < m -> critical s r k -> e <= n ->
    Nat.divide (critical_cyclicity s r k) n -> closed_walk_of_length (critical_graph s r) k n).
  { induction m as [|m (e & IH)]; [now exists 0|].
    destruct (critical_or_not s r m) as [(f & H)%each|]; [exists (e + f)|exists e]; intros k n ? ? ?;
      (destruct (Nat.eq_dec k m) as [->|]; [|apply IH; auto; lia]); [apply H; lia|easy]. }
  destruct (upto (size s)) as (e & H). exists e. intros k c n K <-%critical_cyclicity_spec.
  apply H; auto. exact (critical_node _ _ K).
Qed.

Lemma least_tested {f P} : decides f P -> (exists n, P n) -> exists n, least P n.
Proof. intros D (n & H). exact (least_exists P n (fun m => decided _ _ (D m)) H). Qed.

Lemma existence s : irreducible s -> finite_vector s -> exists q, describes s q.
Proof.
  intros I finite. set (r := largest_mean s).
  destruct (least_tested (test_explored_spec s r) (explored_eventually s r)) as (e & E).
  pose proof (measured s e 0 0 0 I E) as P. destruct (@safe_is_count (measure s e 0 0 0)) as (b & B).
  assert (late : forall n, b <= n -> heaviest_are_critical s r n).
  { intros n L. apply (critical_from_safe P finite). now rewrite B, <- of_nat_le. }
  set (n := b + size s * size s).
  assert (periodic : periodic_from s r (p (measure s e 0 0 0)) n).
  { apply (periodic_by_pumping P (pumps_square P)); [apply late; lia|].
    rewrite <- of_nat_mul, <- of_nat_le, (is_N _ _ P). lia. }
  destruct (@least_tested (fun m => (1 <=? m) && test_periodic s r n m)
                          (fun m => 1 <= m /\ exists start, periodic_from s r m start)) as (m & M).
  { intro m. rewrite andb_true_iff, Nat.leb_le, test_periodic_spec. split; [intros []; eauto|].
    intros (? & start & H). split; auto. exact (any_period _ _ (p_positive P) periodic H). }
  { pose proof (p_positive P). eauto. }
  destruct (least_tested (fun t => test_periodic_spec s r t m)) as (t & T); [apply M|].
  destruct (least_tested (test_onset_spec s r)) as (o & O); [eauto|].
  exists (measure s e m t o). constructor; auto using measured.
Qed.
