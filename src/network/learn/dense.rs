//! Products of matrices of floats, and the linear layers that are made of them.

/// A matrix within a slice.
#[derive(Clone, Copy)]
pub struct View<'a> {
    numbers: &'a [f32],
    shape: [usize; 2],
    strides: [usize; 2],
}

impl<'a> View<'a> {
    /// Each row starts `stride` after the one before.
    pub fn new(numbers: &'a [f32], rows: usize, columns: usize, stride: usize) -> Self {
        assert!(rows == 0 || (rows - 1) * stride + columns <= numbers.len());
        Self { numbers, shape: [rows, columns], strides: [stride, 1] }
    }

    pub fn transposed(self) -> Self {
        let ([rows, columns], [down, across]) = (self.shape, self.strides);
        Self { shape: [columns, rows], strides: [across, down], ..self }
    }

    /// Adds its product with another to `sums`, whose rows are `stride` apart.
    pub fn add_product(self, other: Self, sums: &mut [f32], stride: usize) {
        let ([rows, inner], [other_rows, columns]) = (self.shape, other.shape);
        if rows * inner * columns == 0 {
            return;
        }
        assert!(
            inner == other_rows && columns <= stride && (rows - 1) * stride + columns <= sums.len()
        );
        let [[a_down, a_across], [b_down, b_across]] =
            [self.strides, other.strides].map(|own| own.map(|own| own as isize));
        let (a, b, c) = (self.numbers.as_ptr(), other.numbers.as_ptr(), sums.as_mut_ptr());
        #[expect(
            unsafe_code,
            reason = "the crate takes only pointers, and is ten times faster than loops"
        )]
        // SAFETY: the assertions keep each matrix within its slice, and the rows of `sums` apart.
        unsafe {
            matrixmultiply::sgemm(
                rows,
                inner,
                columns,
                1.0,
                a,
                a_down,
                a_across,
                b,
                b_down,
                b_across,
                1.0,
                c,
                stride as isize,
                1,
            );
        }
    }
}

/// The place of a linear layer among a network's numbers: a row for each input, and then the biases.
#[derive(Clone, Copy)]
pub struct Dense {
    pub start: usize,
    pub inputs: usize,
    pub outputs: usize,
}

impl Dense {
    pub fn biases(self) -> std::ops::Range<usize> {
        let start = self.start + self.inputs * self.outputs;
        start..start + self.outputs
    }

    /// The weights of some of its inputs.
    pub fn rows(self, numbers: &[f32], inputs: std::ops::Range<usize>) -> View<'_> {
        View::new(
            &numbers[self.start + inputs.start * self.outputs..],
            inputs.len(),
            self.outputs,
            self.outputs,
        )
    }

    /// Refills `outputs` from its first inputs, as many as `inputs` has columns.
    pub fn forward(self, numbers: &[f32], inputs: View<'_>, outputs: &mut Vec<f32>) {
        let [count, columns] = inputs.shape;
        outputs.clear();
        (0..count).for_each(|_| outputs.extend_from_slice(&numbers[self.biases()]));
        inputs.add_product(self.rows(numbers, 0..columns), outputs, self.outputs);
    }

    /// Takes the slopes of the loss at the outputs. Adds those at its own numbers to `slopes`, and
    /// those at its first `columns` inputs to `at_inputs`.
    pub fn backward(
        self,
        (numbers, slopes): (&[f32], &mut [f32]),
        inputs: View<'_>,
        at_outputs: &[f32],
        (at_inputs, columns): (&mut [f32], usize),
    ) {
        let own = View::new(at_outputs, inputs.shape[0], self.outputs, self.outputs);
        inputs.transposed().add_product(own, &mut slopes[self.start..], self.outputs);
        for row in at_outputs.chunks(self.outputs.max(1)) {
            slopes[self.biases()].iter_mut().zip(row).for_each(|(sum, own)| *sum += own);
        }
        own.add_product(self.rows(numbers, 0..columns).transposed(), at_inputs, columns);
    }
}
