(** The orbit as the weights of heaviest walks, and its periods. *)

From Mpx Require Export Lemmas.Enumeration.

Section Orbit.
  Variable s : system.
  Notation G := (graph s).

  Lemma A_times_attained {y i a} : i < size s -> A_times s y i = Some a ->
    exists j b, G (i, j) /\ y j = Some b /\ w s (i, j) + b == a.
  Proof.
    intros I E. pose proof (largest_spec (fun j => otimes (A s i j) (y j)) (seq 0 (size s))) as H.
    change (largest _ _) with (A_times s y i) in H. rewrite E in H.
    destruct H as [(j & c & J%in_range & F & M) _]. exists j. unfold graph, w. simpl.
    destruct (A s i j), (y j) as [b|]; try easy. exists b. injection F as <-. now rewrite Qred_correct in M.
  Qed.

  Lemma A_times_above {y i j b} : G (i, j) -> y j = Some b ->
    exists a, A_times s y i = Some a /\ (w s (i, j) + b <= a)%Q.
  Proof.
    intros (_ & J%in_range & E) Y. pose proof (largest_spec (fun j => otimes (A s i j) (y j)) (seq 0 (size s))) as H.
    change (largest _ _) with (A_times s y i) in H. unfold w. simpl in *.
    destruct A_times as [a|]; [exists a; destruct H as [_ H]|]; specialize (H j); rewrite Y in H;
      destruct (A s i j); try easy; [|now apply H in J].
    split; auto. rewrite <- Qred_correct. now apply H.
  Qed.

  Lemma x_attained n : forall {i a}, i < size s -> x s n i = Some a ->
    exists W j b, walk G i W j /\ length W = n /\ v s j = Some b /\ weight s W + b == a.
  Proof.
    induction n as [|n IH]; intros i a I X; [exists [], i, a; repeat split; auto; simpl; lra|].
    destruct (A_times_attained I X) as (k & c & E & Y & ?).
    destruct (IH k c) as (W & j & b & ? & <- & ? & ?); [apply E|auto|].
    exists ((i, k) :: W), j, b. simpl. intuition lra.
  Qed.

  Lemma x_above {i W j b} : walk G i W j -> v s j = Some b ->
    exists a, x s (length W) i = Some a /\ (weight s W + b <= a)%Q.
  Proof.
    intros H B. revert i H. induction W as [|[? k] W IH]; simpl; intro i.
    { intros ->. exists b. split; [auto|lra]. }
    intros (-> & E & (c & X & ?)%IH). destruct (A_times_above E X) as (a & ? & ?). exists a. split; [auto|lra].
  Qed.

  Lemma x_supremum n i : i < size s ->
    supremum (fun '(W, j) => walk G i W j /\ length W = n /\ v s j <> None)
             (fun '(W, j) => weight s W + value (v s j))%Q (x s n i).
  Proof.
    intro I. destruct (x s n i) as [a|] eqn:X; [split|].
    { destruct (x_attained n I X) as (W & j & b & ? & ? & B & ?). exists (W, j). now rewrite B. }
    all: intros [W j] (H & <- & ?); destruct (v s j) eqn:B; [|easy]; destruct (x_above H B) as (c & ? & ?).
    - now replace a with c by congruence.
    - congruence.
  Qed.

  Lemma A_times_ext y z i : (forall j, y j = z j) -> A_times s y i = A_times s z i.
  Proof. intro E. unfold A_times. f_equal. apply map_ext. intro. now rewrite E. Qed.

  (** a = c + b *)
  Definition raised (c : Q) (a b : option Q) :=
    match a, b with Some a, Some b => a == c + b | None, None => True | _, _ => False end.

  Lemma raised_spec c a b : equal a (otimes (Some c) b) <-> raised c a b.
  Proof. destruct a, b; simpl; now rewrite ?Qred_correct. Qed.

  Variable r : Q.

  (** x(n + q) = q·r + x(n) *)
  Definition repeats (q n : nat) := forall i, i < size s -> raised (q * r) (x s (n + q) i) (x s n i).

  Lemma repeats_later q n m : repeats q n -> n <= m -> repeats q m.
  Proof.
    intro H. induction 1 as [|m _ IH]; auto. intros i _. simpl. unfold A_times.
    assert (F : Forall (fun j => j < size s) (seq 0 (size s))) by (apply Forall_forall; intro; apply in_range).
    induction F as [|j l J%IH _ R]; [easy|]. simpl.
    destruct (A s i j) as [c|], (x s (m + q) j) as [a|], (x s m j) as [b|]; try easy;
      do 2 destruct fold_right; try easy; simpl in *; rewrite !Qred_correct; try lra.
    rewrite J, R, <- Q.plus_max_distr_l. apply Q.max_compat; lra.
  Qed.

  Lemma periodic_spec q n : periodic_from s r q n <-> repeats q n.
  Proof.
    split; [intros H i I; now apply raised_spec, H|].
    intros H m i L I. now apply raised_spec, (repeats_later q n).
  Qed.

  Lemma repeats_multiple q n t : repeats q n -> repeats (t * q) n.
  Proof.
    intro H. induction t as [|t IH]; intros i I.
    { simpl. rewrite Nat.add_0_r. destruct x; simpl; auto. change (of_nat 0) with 0%Q. lra. }
    generalize (IH i I) (repeats_later q n (n + t * q) H ltac:(lia) i I).
    replace (n + t * q + q) with (n + S t * q) by lia. change (S t * q) with (q + t * q).
    destruct (x s n i), (x s (n + t * q) i), (x s (n + (q + t * q)) i); simpl; try easy. rewrite of_nat_add. lra.
  Qed.

  (** Lemma 9: the transient is the same for every period. *)
  Lemma any_period {q m n start} : 1 <= q -> periodic_from s r q n -> periodic_from s r m start -> periodic_from s r m n.
  Proof.
    rewrite !periodic_spec. intros L H%(repeats_multiple _ _ start) M i I.
    generalize (H i I) (repeats_later _ _ (n + m) H ltac:(lia) i I)
      (repeats_later _ _ (n + start * q) M ltac:(nia) i I).
    rewrite (Nat.add_shuffle0 n m).
    destruct (x s n i), (x s (n + m) i), (x s (n + start * q) i), (x s (n + start * q + m) i); simpl; try easy. lra.
  Qed.

  (** [heaviest_are_critical], at one node. *)
  Definition heaviest_is_critical n i := forall a, x s n i = Some a ->
    exists W j b, walk G i W j /\ length W = n /\ Exists (critical s r) (nodes i W) /\
      v s j = Some b /\ weight s W + b == a.

  Lemma heaviest_at_critical n {i} : i < size s -> critical s r i -> heaviest_is_critical n i.
  Proof.
    intros I K a (W & j & b & ? & ? & ?)%x_attained; auto. exists W, j, b. unfold nodes. auto.
  Qed.

  Lemma heaviest_by_edge {n i k a c} : G (i, k) -> x s (S n) i = Some a -> x s n k = Some c ->
    w s (i, k) + c == a -> heaviest_is_critical n k -> heaviest_is_critical (S n) i.
  Proof.
    intros E X Y T H a' X'. replace a' with a by congruence.
    destruct (H c Y) as (W & j & b & ? & <- & ? & ? & ?). exists ((i, k) :: W), j, b.
    split; [easy|]. repeat split; [now right|auto|simpl; lra].
  Qed.

  Lemma heaviest_later n m : heaviest_are_critical s r n -> n <= m -> heaviest_are_critical s r m.
  Proof.
    intro H. induction 1 as [|m _ IH]; auto. intros i a I X.
    destruct (A_times_attained I X) as (k & c & E & Y & T).
    apply (heaviest_by_edge E X Y T); auto. intros b. apply IH, E.
  Qed.
End Orbit.
