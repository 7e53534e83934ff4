function res = CHECKS_ENABLED()
% CHECKS_ENABLED - turns off CORA's input checks, which Octave cannot run

res = false;
end
