function R = measured(core)
% measured - what a measurement leaves of an observer's estimate, which must not be []

if isempty(core)
    error('mrep:empty', ['no state of the set explains the measurement, so the model, or a ', ...
                         'bound on its disturbance or noise, is wrong']);
end
R = mPolytope(core);
end
