function parts = partsOf(sys)
% partsOf - {A, B, the id of the inputs, the flags} of a linear system, for the gateway

id = [];
if isobject(sys.inputs)
    inputs = sys.inputs;
    id = inputs.id;
end
parts = {sys.A, sys.B, id, sys.isDiscrete + 2 * sys.hasConstantInputs};
end
