(** Shortening a walk while keeping its ends, a node, and its length modulo d: Lemmas 19 and 20, and Theorem 7′. *)

From Mpx Require Export Lemmas.Walks.

Fixpoint subset_sum (ns : list nat) (t : nat) : Prop :=
  match ns with
  | [] => t = 0
  | n :: rest => subset_sum rest t \/ exists u, subset_sum rest u /\ t = n + u
  end.

Lemma subset_sum_0 ns : subset_sum ns 0.
Proof. induction ns; simpl; auto. Qed.

Lemma subset_sum_app ms ns t : subset_sum (ms ++ ns) t ->
  exists a b, subset_sum ms a /\ subset_sum ns b /\ t = a + b.
Proof.
  revert t. induction ms as [|m ms IH]; simpl; [now exists 0, t|].
  intros t [(a & b & ? & ? & ->)%IH|(u & (a & b & ? & ? & ->)%IH & ->)].
  - exists a, b. auto.
  - exists (m + a), b. repeat split; eauto. lia.
Qed.

Fixpoint suffix_sums ns := list_sum ns :: match ns with [] => [] | _ :: rest => suffix_sums rest end.

Lemma suffix_complement ns t : In t (suffix_sums ns) -> exists u, subset_sum ns u /\ list_sum ns = u + t.
Proof.
  induction ns as [|n ns IH]; intros [<-|H]; try (now exists 0; split; [apply subset_sum_0|]).
  destruct (IH H) as (u & ? & ?). exists (n + u). simpl. split; [eauto|lia].
Qed.

(** Lemma 19. Two of the d + 1 suffix sums are congruent. *)
Lemma zero_sum d ns : 0 < d <= length ns -> Forall (lt 0) ns -> exists t, 0 < t /\ subset_sum ns (t * d).
Proof.
  intros [D L] F.
  assert (NoDup (map (fun t => t mod d) (suffix_sums ns)) \/ exists t, 0 < t /\ subset_sum ns (t * d))
    as [H|]; auto.
  - clear L. induction F as [|n ns Hn _ [IH|(t & ? & ?)]];
      [left; repeat constructor; easy| |right; exists t; simpl; auto].
    destruct (in_dec Nat.eq_dec ((n + list_sum ns) mod d) (map (fun t => t mod d) (suffix_sums ns)))
      as [(t & E & (u & ? & ?)%suffix_complement)%in_map_iff|]; [right|left; now constructor].
    apply mod_difference in E as [c E]; auto. exists c. split; [nia|]. right. exists u. split; [auto|lia].
  - apply (NoDup_below _ d) in H.
    + rewrite map_length in H. assert (length (suffix_sums ns) = S (length ns)); [|lia].
      clear. induction ns; simpl; auto.
    + intros z (t & <- & _)%in_map_iff. apply Nat.mod_upper_bound. lia.
Qed.

Section Shortening.
  Variables (s : system) (r : Q).
  Hypothesis means : forall C, cycle (graph s) C -> (mean s C <= r)%Q.
  Notation G := (graph s).

  (** [V] can stand for [W]: it leads from i to j, passes k, and is at least as heavy. *)
  Definition replaces k i j W V := walk G i V j /\ In k (nodes i V) /\ (nw s r W <= nw s r V)%Q.

  (** [W] holds closed walks of lengths [ns], of which any selection can be cut out. *)
  Definition cuttable k i j W ns := Forall (lt 0) ns /\
    forall t, subset_sum ns t -> exists V, replaces k i j W V /\ length V + t = length W.

  Lemma cuttable_nothing {i W j} : walk G i W j -> cuttable i i j W [].
  Proof. split; auto. intros t ->. exists W. repeat split; simpl; auto. lra. Qed.

  Lemma cuttable_closed {i C} : walk G i C i -> 0 < length C -> cuttable i i i C [length C].
  Proof.
    intros H L. split; auto. intros t [->|(u & -> & ->)]; [now apply (cuttable_nothing H)|].
    exists []. repeat split; simpl; auto. rewrite nw_nil. exact (closed_not_positive means H).
  Qed.

  Lemma cuttable_app {z i k j U V ms ns} : cuttable i i k U ms -> cuttable k k j V ns ->
    z = i \/ z = k -> cuttable z i j (U ++ V) (ms ++ ns).
  Proof.
    intros [? HU] [? HV] Z. split; [now apply Forall_app|].
    intros t (a & b & (U' & (WU & _ & ?) & ?)%HU & (V' & (WV & _ & ?) & ?)%HV & ->)%subset_sum_app.
    exists (U' ++ V'). repeat split.
    - exact (walk_app WU WV).
    - destruct Z as [->| ->]; [now left|exact (joint_in_nodes _ WU)].
    - rewrite !nw_app. lra.
    - rewrite !app_length. lia.
  Qed.

  (** Cut by Lemma 19 until the walk is [short]. *)
  Lemma shorten (short : list edge -> Prop) d k i j : 0 < d ->
    (forall W, walk G i W j -> In k (nodes i W) ->
       short W \/ exists ns, cuttable k i j W ns /\ d <= length ns) ->
    forall W, walk G i W j -> In k (nodes i W) ->
      exists V, replaces k i j W V /\ short V /\ length V mod d = length W mod d.
  Proof.
    intros D step W. induction W as [W IH] using length_ind. intros H K.
    destruct (step W H K) as [|(ns & [F cut] & L)]; [exists W; repeat split; auto; lra|].
    destruct (zero_sum d ns) as (t & T & (U & (HU & KU & ?) & E)%cut); auto.
    destruct (IH U) as (V & (? & ? & ?) & ? & M); auto; [nia|].
    exists V. repeat split; auto; [lra|]. rewrite <- E, Nat.mod_add; lia.
  Qed.

  Section Lemma_20.
    Variables cr cd : nat.
    Hypothesis cycles : forall C, cycle G C -> length C <= cr.
    Hypothesis paths : forall P, path G P -> length P <= cd.

    Lemma cycles_and_paths {i W j} : walk G i W j ->
      exists ns, cuttable i i j W ns /\ length W <= length ns * (cr + cd) + cd.
    Proof.
      revert j. induction W as [W IH] using length_ind. intros j H.
      destruct (last_cycle H) as [D|(U & C & P & k & -> & HU & WC & HP & HC & D)].
      { exists []. split; [now apply cuttable_nothing|]. apply paths. now exists i, j. }
      pose proof (cycle_length HC) as L. apply cycles in HC.
      assert (length P <= cd) by (apply paths; now exists k, j).
      destruct (IH U) with (2 := HU) as (ns & cut & ?); [rewrite !app_length; lia|].
      exists (ns ++ [length C] ++ []). split; [|rewrite !app_length; simpl; lia].
      apply (cuttable_app cut); auto. apply (cuttable_app (cuttable_closed WC L) (cuttable_nothing HP)). auto.
    Qed.

    Lemma lemma_20 d {k i j W} : 0 < d -> walk G i W j -> In k (nodes i W) ->
      exists V, replaces k i j W V /\ length V + cr <= d * cr + (d + 1) * cd /\
        length V mod d = length W mod d.
    Proof.
      intro D. apply (shorten (fun V => length V + cr <= d * cr + (d + 1) * cd)); auto.
      clear W. intros W H K. destruct (walk_split H K) as (U & V & -> & HU & HV).
      destruct (cycles_and_paths HU) as (ms & CU & ?), (cycles_and_paths HV) as (ns & CV & ?).
      destruct (le_lt_dec d (length ms + length ns)) as [|L].
      - right. exists (ms ++ ns). rewrite app_length. split; auto. apply (cuttable_app CU CV). auto.
      - left. rewrite app_length. apply (Nat.mul_le_mono_r _ _ (cr + cd)) in L. lia.
    Qed.
  End Lemma_20.

  (** Between two visits to a node lies a closed walk. *)
  Lemma returns z W : forall U i j, walk G z U i -> walk G i W j ->
    exists ns, cuttable z z j (U ++ W) ns /\ count (map snd W) z <= length ns.
  Proof.
    induction W as [|e W IH]; intros U i j HU H.
    { exists []. split; auto. exact (cuttable_nothing (walk_app HU H)). }
    destruct H as (<- & E & H). pose proof (walk_app HU (walk_one E)) as HE.
    change (e :: W) with ([e] ++ W) at 1. rewrite app_assoc. simpl. destruct Nat.eq_dec as [Z|]; [|eauto].
    rewrite Z in *. destruct (IH [] z j eq_refl H) as (ns & cut & ?).
    exists ([length (U ++ [e])] ++ ns). split; [|simpl; lia].
    apply (cuttable_app (k := z)); auto. apply (cuttable_closed HE). rewrite app_length. simpl. lia.
  Qed.

  Lemma visits z {i W j} : walk G i W j ->
    exists ns, cuttable i i j W ns /\ count (nodes i W) z <= S (length ns).
  Proof.
    revert i. induction W as [|e W IH]; intros i H.
    { exists []. split; [exact (cuttable_nothing H)|]. simpl. destruct Nat.eq_dec; lia. }
    destruct (Nat.eq_dec i z) as [->|Z]; unfold nodes.
    - destruct (returns z _ [] z j eq_refl H) as (ns & ? & ?).
      exists ns. rewrite count_occ_cons_eq; auto with arith.
    - destruct H as (<- & E & (ns & cut & ?)%IH). exists ns. rewrite count_occ_cons_neq; auto.
      split; auto. apply (cuttable_app (cuttable_nothing (walk_one E)) cut). auto.
  Qed.

  (** In the end the parts before and after k visit no node more than d + 1 times in all. *)
  Lemma shorten_by_visits d {k i j W} : 0 < d -> i < size s -> walk G i W j -> In k (nodes i W) ->
    exists V, replaces k i j W V /\ length V + 2 <= size s * (d + 1) /\ length V mod d = length W mod d.
  Proof.
    intros D I. apply (shorten (fun V => length V + 2 <= size s * (d + 1))); auto.
    clear W. intros W H K. pose proof (graph_nodes s H I k K) as Hk.
    destruct (walk_split H K) as (U & V & -> & HU & HV).
    destruct (pigeonhole (seq 0 (size s)) (nodes i U ++ nodes k V) (d + 1)) as [L|(z & L)].
    - intros z [Z|Z]%in_app_or; apply in_range; [exact (graph_nodes s HU I z Z)|exact (graph_nodes s HV Hk z Z)].
    - left. rewrite app_length in *. simpl in L. rewrite !map_length, seq_length in L. lia.
    - right. destruct (visits z HU) as (ms & CU & ?), (visits z HV) as (ns & CV & ?).
      exists (ms ++ ns). split; [apply (cuttable_app CU CV); auto|].
      rewrite count_occ_app in L. rewrite app_length. lia.
  Qed.

  (** With no node to keep, none is visited more than d times. A walk that misses k is then shorter by d. *)
  Lemma shorten_freely d k {i j W} : 0 < d -> i < size s -> k < size s -> walk G i W j ->
    exists V, replaces i i j W V /\
      (In k (nodes i V) /\ length V < size s * d \/ length V + d < size s * d) /\
      length V mod d = length W mod d.
  Proof.
    intros D I K H.
    apply (shorten (fun V => In k (nodes i V) /\ length V < size s * d \/ length V + d < size s * d));
      auto; try (now left).
    clear W H. intros W H _.
    assert (R : incl (nodes i W) (seq 0 (size s))) by (intros z Z; apply in_range, (graph_nodes s H I z Z)).
    assert (crowded : (exists z, d < count (nodes i W) z) -> exists ns, cuttable i i j W ns /\ d <= length ns).
    { intros (z & ?). destruct (visits z H) as (ns & ? & ?). exists ns. split; [auto|lia]. }
    assert (E : length (nodes i W) = S (length W)) by (simpl; now rewrite map_length).
    destruct (in_dec Nat.eq_dec k (nodes i W)) as [Y|Y].
    - destruct (pigeonhole _ _ d R) as [L|]; auto. rewrite seq_length in L. left. left. split; [auto|lia].
    - destruct (pigeonhole (remove Nat.eq_dec k (seq 0 (size s))) (nodes i W) d) as [L|]; auto.
      { intros z Z. apply in_in_remove; [congruence|auto]. }
      apply in_range, (remove_length_lt Nat.eq_dec) in K. rewrite seq_length in K. left. right. nia.
  Qed.

  Lemma shorten_below_square {k i j W C} : cycle G C -> nw s r C == 0 -> In k (map snd C) ->
    walk G i W j -> In k (nodes i W) ->
    exists V, replaces k i j W V /\ length V < size s * size s /\
      length V mod length C = length W mod length C.
  Proof.
    intros HC Z KC H K. pose proof (cycle_length HC) as D. pose proof (cycle_nodes s HC KC) as Hk.
    pose proof (graph_start s H K Hk) as I. destruct (le_lt_dec (size s) (length C)) as [L|L].
    2: { destruct (shorten_by_visits _ D I H K) as (V & ? & ? & ?). exists V. split; [|split]; auto. nia. }
    (* The cycle passes all nodes, so one turn of it at i brings k back. *)
    assert (E : size s = length C) by (apply cycle_at_most_size in HC; lia).
    destruct (shorten_freely _ k D I Hk H) as (V & (HV & _ & ?) & [[? ?]|?] & M).
    { exists V. repeat split; auto. now rewrite E at 2. }
    assert (IC : In i (map snd C)).
    { apply (@NoDup_length_incl _ _ (seq 0 (size s))); [now destruct HC| | |now apply in_range].
      - now rewrite seq_length, map_length.
      - intros z ?. now apply in_range, (cycle_nodes s HC). }
    destruct (cycle_rotate HC IC) as (T & HT & _ & P). exists (T ++ V). repeat split.
    - exact (walk_app HT HV).
    - right. rewrite map_app, <- P. auto using in_or_app.
    - rewrite nw_app, <- (nw_permutation s r _ _ P). lra.
    - rewrite app_length, <- P. nia.
    - rewrite app_length, <- P, <- M, <- (Nat.mod_add (length V) 1) by lia. f_equal. lia.
  Qed.
End Shortening.
